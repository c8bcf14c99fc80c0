package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.Varints;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads small integers, such as levels and dictionary ids, from runs that are either repeated or bit-packed. */
final class HybridDecoder {
    /** Stands for levels that are not stored, and for a page that has no ids. */
    static final HybridDecoder EMPTY = new HybridDecoder(ByteBuffer.allocate(0), 0);

    private final ByteBuffer in;

    private final int width;
    private long leftInRun;
    private boolean packed;
    private int repeatedValue;
    private long nextBit;

    /** Takes bytes that lie in a {@link PageBuffer}. */
    HybridDecoder(ByteBuffer in, int width) {
        CorruptData.unless(width >= 0 && width <= Integer.SIZE, "a page has an impossible bit width");
        this.in = in;

        this.width = width;
    }

    /** Reads bytes that are one bit-packed run without a header. */
    static HybridDecoder packed(ByteBuffer in, int width) {
        HybridDecoder decoder = new HybridDecoder(in, width);
        decoder.startPacked(Integer.MAX_VALUE);
        return decoder;
    }

    /** Passes the next {@code count} values if one run shows that they all equal {@code value}. */
    boolean skipIfAll(int value, int count) {
        startRunIfNeeded();
        if (packed || repeatedValue != value || leftInRun < count) {
            return false;
        }
        leftInRun -= count;
        return true;
    }

    void read(int[] out, int count) {
        for (int done = 0; done < count; ) {
            startRunIfNeeded();
            int end = done + (int) Math.min(count - done, leftInRun);
            if (packed) {
                unpack(out, done, end);
            } else {
                Arrays.fill(out, done, end, repeatedValue);
            }
            leftInRun -= end - done;
            done = end;
        }
    }

    void skip(int count) {
        for (long left = count; left > 0; ) {
            startRunIfNeeded();
            long passed = Math.min(left, leftInRun);
            nextBit += passed * width;
            leftInRun -= passed;
            left -= passed;
        }
    }

    private void unpack(int[] out, int from, int to) {
        byte[] source = PageBuffer.array(in);
        int fours = width <= Short.SIZE && nextBit % Byte.SIZE == 0 ? (to - from) / 4 : 0;
        unpackFours(source, (int) (nextBit / Byte.SIZE), width, out, from, fours);
        long bit = nextBit + 4L * fours * width;
        for (int i = from + 4 * fours; i < to; i++, bit += width) {
            out[i] = (int) (LittleEndian.longAt(source, (int) (bit >>> 3)) >>> (bit & 7) & ((1L << width) - 1));
        }
        nextBit = bit;
    }

    /** Four narrow values take a whole number of half bytes, and fit a word. */
    private static void unpackFours(byte[] source, int start, int bits, int[] out, int from, int count) {
        int mask = (1 << bits) - 1;
        for (int at = from, end = from + 4 * count, halves = 0; at < end; at += 4, halves += bits) {
            long word = LittleEndian.longAt(source, start + (halves >>> 1)) >>> ((halves & 1) << 2);
            out[at] = (int) word & mask;
            out[at + 1] = (int) (word >>> bits) & mask;
            out[at + 2] = (int) (word >>> (2 * bits)) & mask;
            out[at + 3] = (int) (word >>> (3 * bits)) & mask;
        }
    }

    private void startRunIfNeeded() {
        while (leftInRun == 0) {
            long header = Varints.unsigned(in);
            CorruptData.unless(header >>> Integer.SIZE == 0, "a run is longer than the format allows");
            if ((header & 1) == 1) {
                startPacked(header >>> 1);
            } else {
                startRepeated(header >>> 1);
            }
        }
    }

    /** Some writers leave out the padding of the last group of eight, so a run ends with its bytes at the latest. */
    private void startPacked(long groups) {
        int bytes = (int) Math.min(groups * width, in.remaining());
        packed = true;
        leftInRun = width == 0 ? groups * Byte.SIZE : (long) bytes * Byte.SIZE / width;
        nextBit = (long) in.position() * Byte.SIZE;
        in.position(in.position() + bytes);
    }

    private void startRepeated(long count) {
        packed = false;
        leftInRun = count;
        repeatedValue = 0;
        for (int shift = 0; shift < width; shift += Byte.SIZE) {
            repeatedValue |= (in.get() & 0xff) << shift;
        }
    }
}
