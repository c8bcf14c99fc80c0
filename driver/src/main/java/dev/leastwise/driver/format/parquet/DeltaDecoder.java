package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.Varints;
import java.nio.ByteBuffer;

/** Decodes DELTA_BINARY_PACKED: a first value, then blocks of differences, bit-packed in miniblocks. */
final class DeltaDecoder {
    private final ByteBuffer in;
    private final ByteBuffer words;
    private final int miniblocks;
    private final int miniblockSize;
    private final int count;
    private long value;

    private DeltaDecoder(ByteBuffer in, int most) {
        this.in = in;
        this.words = PageBuffer.words(in);
        int blockSize = Varints.count(in, Integer.MAX_VALUE);
        miniblocks = Varints.count(in, blockSize);
        CorruptData.unless(
                miniblocks > 0 && blockSize % miniblocks == 0 && blockSize / miniblocks % Byte.SIZE == 0,
                "a page has an impossible block size");
        miniblockSize = blockSize / miniblocks;
        count = Varints.count(in, most);
        value = Varints.zigzag(in);
        long blocks = (count - 1L + blockSize - 1) / blockSize;
        CorruptData.unless(blocks * (1L + miniblocks) <= in.remaining(), "a page has fewer values than it claims");
    }

    /** Returns at most {@code most} PLAIN integers of 4 or 8 bytes, and moves {@code in} past their encoding. */
    static ByteBuffer decode(ByteBuffer in, int width, int most, PageBuffer target) {
        DeltaDecoder decoder = new DeltaDecoder(in, most);
        ByteBuffer out = target.take((long) width * decoder.count);
        decoder.decodeInto(PageBuffer.words(out), width);
        return out;
    }

    /** Stores whole longs, of which the next value overwrites any excess. The format means sums to wrap. */
    private void decodeInto(ByteBuffer out, int width) {
        out.putLong(0, value);
        int done = 1;
        while (done < count) {
            long leastDelta = Varints.zigzag(in);
            ByteBuffer bitWidths = PageBuffer.cut(in, miniblocks);
            while (bitWidths.hasRemaining() && done < count) {
                int size = Math.min(miniblockSize, count - done);
                decodeMiniblock(bitWidths.get() & 0xff, leastDelta, out, done * width, width, size);
                done += size;
            }
        }
    }

    private void decodeMiniblock(int bits, long leastDelta, ByteBuffer out, int offset, int width, int size) {
        CorruptData.unless(bits <= Long.SIZE, "a page has an impossible bit width");
        CorruptData.unless(
                (long) size * bits <= (long) in.remaining() * Byte.SIZE, "a page has fewer values than it claims");
        long mask = bits == Long.SIZE ? -1 : (1L << bits) - 1;
        long bit = (long) in.position() * Byte.SIZE;
        long sum = value;
        for (int i = 0; i < size; i++, bit += bits) {
            int at = (int) (bit >>> 3);
            int shift = (int) (bit & 7);
            long delta = words.getLong(at) >>> shift;
            if (shift + bits > Long.SIZE) {
                delta |= (long) words.get(at + Long.BYTES) << (Long.SIZE - shift);
            }
            sum += leastDelta + (delta & mask);
            out.putLong(offset + i * width, sum);
        }
        value = sum;
        in.position(in.position() + (int) Math.min(in.remaining(), (long) miniblockSize * bits / Byte.SIZE));
    }
}
