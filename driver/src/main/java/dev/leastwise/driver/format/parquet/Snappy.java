package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.Varints;
import java.nio.ByteBuffer;

/**
 * Uncompresses a Snappy block, as far as it is asked to. Columns compress to a few bytes for each element, so each is
 * moved in whole words, past its end. The block lies after its output in one array, whose bounds then guard both.
 */
final class Snappy {
    /** The gap between the output and the block, which takes what the longest copy writes past the end. */
    private static final int GAP = 64;

    private static final int LONGEST_IN_TAG = 60;

    private final byte[] bytes;
    private final int size;
    private final int end;
    private int in;
    private int out;

    private Snappy(byte[] bytes, int size, int start, int end) {
        this.bytes = bytes;
        this.size = size;
        this.in = start;
        this.end = end;
    }

    /** Returns the most bytes that a block can stand for. */
    static long mostBytes(long stored) {
        return 22 * stored;
    }

    /** Returns how many bytes must be free before a block. */
    static long roomFor(int size) {
        return (long) size + GAP;
    }

    /** Returns the {@code size} bytes that a block stands for, in {@code target}. */
    static ByteBuffer uncompress(ByteBuffer block, int size, PageBuffer target) {
        ByteBuffer room = target.take(roomFor(size) + block.remaining()).position((int) roomFor(size));
        block.get(PageBuffer.array(room), room.position(), block.remaining());
        Snappy snappy = before(room, size);
        snappy.reach(size);
        return snappy.output();
    }

    /** Will uncompress a block to the start of the {@link PageBuffer} in which it lies. */
    static Snappy before(ByteBuffer block, int size) {
        CorruptData.unless(Varints.unsigned(block) == size, "a page does not have the size that it claims");
        return new Snappy(PageBuffer.array(block), size, block.position(), block.limit());
    }

    /** Returns all the output, of which only what has been reached may be read. */
    ByteBuffer output() {
        return PageBuffer.view(bytes, 0, size);
    }

    boolean isDone() {
        return out == size;
    }

    /** Goes on until there are so many bytes, or all, and returns how many there are. */
    int reach(long wanted) {
        int goal = (int) Math.min(wanted, size);
        while (moveCommonElements(goal)) {
            moveAnyElement();
        }
        require(out < size ? out >= goal && in < end : out == size && in == end);
        return out;
    }

    /** Returns whether it stopped at a long literal, at a copy that is very near or very far, or at a fault. */
    private boolean moveCommonElements(int goal) {
        byte[] all = bytes;
        int from = in;
        int to = out;
        while (from < end && to < goal) {
            int word = LittleEndian.intAt(all, from);
            int kind = word & 3;
            int high = word >> 2 & 0x3F;
            if (kind == 0 && high < 2 * Long.BYTES) {
                move(all, from + 1, to);
                if (high >= Long.BYTES) {
                    move(all, from + 1 + Long.BYTES, to + Long.BYTES);
                }
                to += high + 1;
                from += high + 2;
                continue;
            }
            // The two common kinds of copy alternate at random, so a mask tells them apart in place of a branch.
            int near = -(kind & 1);
            int length = high + 1 + (near & (3 - (high & 0x38)));
            int distance = (word >> 8 & (0xFFFF ^ (near & 0xFF00))) | (near & (high & 0x38) << 5);
            if (((kind - 1) | (2 - kind) | (to - distance) | (distance - Math.min(length, Long.BYTES))) < 0) {
                break;
            }
            move(all, to - distance, to);
            move(all, to - distance + Long.BYTES, to + Long.BYTES);
            if (length > 2 * Long.BYTES) {
                moveRest(all, to - distance, to, length);
            }
            to += length;
            from += kind + 1;
        }
        in = from;
        out = to;
        return from < end && to < goal;
    }

    private static void move(byte[] bytes, int from, int to) {
        LittleEndian.putLong(bytes, to, LittleEndian.longAt(bytes, from));
    }

    private static void moveRest(byte[] bytes, int from, int to, int length) {
        int done = 2 * Long.BYTES;
        do {
            move(bytes, from + done, to + done);
            done += Long.BYTES;
        } while (done < length);
    }

    private void moveAnyElement() {
        long word = LittleEndian.longAt(bytes, in++);
        int kind = (int) word & 3;
        int high = (int) word >> 2 & 0x3F;
        int width = kind == 0 ? Math.max(0, high + 1 - LONGEST_IN_TAG) : 1 << (kind - 1);
        long number = word >>> Byte.SIZE & ((1L << (Byte.SIZE * width)) - 1);
        in += width;
        if (kind == 0) {
            literal((width == 0 ? high : number) + 1);
        } else if (kind == 1) {
            copy(number | (high & 0x38) << 5, (high & 7) + 4);
        } else {
            copy(number, high + 1);
        }
    }

    private void literal(long length) {
        require(length <= end - in && length <= size - out);
        System.arraycopy(bytes, in, bytes, out, (int) length);
        in += (int) length;
        out += (int) length;
    }

    /** A copy that is longer than its distance repeats. What it has written so far is then a longer period. */
    private void copy(long distance, int length) {
        require(distance > 0 && distance <= out && length <= size - out);
        int source = out - (int) distance;
        int stop = out + length;
        while (out < stop) {
            move(bytes, source, out);
            if (out - source < Long.BYTES) {
                out += out - source;
            } else {
                out += Long.BYTES;
                source += Long.BYTES;
            }
        }
        out = stop;
    }

    private static void require(boolean holds) {
        CorruptData.unless(holds, "a page cannot be uncompressed");
    }
}
