package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** An array that is used for one page after another, and grows to the largest. */
public final class PageBuffer {
    static final int LARGEST = Integer.MAX_VALUE - 64;

    /** Bytes past the end, so that a bit-packed value anywhere can be fetched by loading whole words. */
    private static final int SLACK = 2 * Long.BYTES;

    private final Budget budget;
    private byte[] array = {};

    public PageBuffer(Budget budget) {
        this.budget = budget;
    }

    /** Returns little-endian room for {@code size} bytes from offset 0. What was here before is lost. */
    public ByteBuffer take(long size) {
        CorruptData.unless(size >= 0 && size <= LARGEST, "a page is larger than the format allows");
        if (size + SLACK > array.length) {
            budget.release(array.length);
            array = new byte[0];
            array = Allocate.bytes(budget, (int) Math.min(LARGEST, size + size / 8) + SLACK);
        }
        return view(array, 0, (int) size);
    }

    public static ByteBuffer view(byte[] array, int offset, int length) {
        return ByteBuffer.wrap(array, offset, length).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns the array under a view. Its indexes are the view's positions. */
    @SuppressWarnings("ByteBufferBackingArray") // Every view here wraps an array, and none is a slice.
    public static byte[] array(ByteBuffer view) {
        return view.array();
    }

    /** Returns the next {@code length} bytes of {@code in}, and moves it past them. */
    public static ByteBuffer cut(ByteBuffer in, long length) {
        CorruptData.unless(length >= 0 && length <= in.remaining(), "a length reaches past the end of its page");
        ByteBuffer part = view(array(in), in.position(), (int) length);
        in.position(part.limit());
        return part;
    }

    /** Returns a view of all of a buffer's array, slack included. */
    public static ByteBuffer words(ByteBuffer in) {
        return view(array(in), 0, array(in).length);
    }
}
