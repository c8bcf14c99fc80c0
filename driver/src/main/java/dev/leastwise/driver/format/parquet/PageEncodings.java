package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.PageInfo;
import dev.leastwise.driver.format.parquet.metadata.UnsupportedFeature;
import java.nio.ByteBuffer;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;

/** Rewrites pages of the other encodings as PLAIN ones, so that each type needs only one decoder. */
final class PageEncodings {
    private PageEncodings() {}

    /** Returns the values of a page in the PLAIN encoding. */
    static ByteBuffer toPlain(PageInfo page, ByteBuffer in, LeafType type, Scratch scratch) {
        Encoding encoding = page.encoding();
        if (encoding == Encoding.PLAIN) {
            return in;
        }
        if (encoding == Encoding.DELTA_BINARY_PACKED
                && (type.physical() == Type.INT32 || type.physical() == Type.INT64)) {
            return DeltaDecoder.decode(in, type.width(), page.entries(), scratch.plain);
        }
        if (encoding == Encoding.BYTE_STREAM_SPLIT && type.width() > 0) {
            return interleave(in, type.width(), scratch.plain);
        }
        throw unsupported(encoding, type.physical() + " values");
    }

    static UnsupportedFeature unsupported(Encoding encoding, String encoded) {
        return new UnsupportedFeature("the " + encoding + " encoding for " + encoded);
    }

    /** Returns the levels at the start of a version 1 page, and moves {@code in} past them. */
    static HybridDecoder levels(Encoding encoding, ByteBuffer in, int greatest, int count) {
        if (greatest == 0) {
            return HybridDecoder.EMPTY;
        }
        int width = bitWidth(greatest);
        if (encoding == Encoding.RLE) {
            return new HybridDecoder(PageBuffer.cut(in, in.getInt()), width);
        }
        if (encoding != Encoding.BIT_PACKED) {
            throw unsupported(encoding, "levels");
        }
        ByteBuffer levels = PageBuffer.cut(in, ((long) count * width + 7) / Byte.SIZE);
        repackFromLowBit(levels, width);
        return HybridDecoder.packed(levels, width);
    }

    static int bitWidth(int greatest) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(greatest);
    }

    /** The old BIT_PACKED encoding fills bytes from the high bit. Eight levels take {@code width} whole bytes. */
    private static void repackFromLowBit(ByteBuffer levels, int width) {
        for (int group = levels.position(); group < levels.limit(); group += width) {
            int bytes = Math.min(width, levels.limit() - group);
            long fromHigh = 0;
            for (int i = 0; i < bytes; i++) {
                fromHigh |= (levels.get(group + i) & 0xffL) << (Byte.SIZE * (7 - i));
            }
            long fromLow = 0;
            for (int i = 0; i < Byte.SIZE; i++) {
                fromLow |= fromHigh << (i * width) >>> (Long.SIZE - width) << (i * width);
            }
            for (int i = 0; i < bytes; i++) {
                levels.put(group + i, (byte) (fromLow >>> (Byte.SIZE * i)));
            }
        }
    }

    private static ByteBuffer interleave(ByteBuffer in, int width, PageBuffer target) {
        CorruptData.unless(in.remaining() % width == 0, "the streams of a page differ in length");
        int count = in.remaining() / width;
        ByteBuffer out = target.take(in.remaining());
        byte[] source = PageBuffer.array(in);
        byte[] plain = PageBuffer.array(out);
        for (int stream = 0; stream < width; stream++) {
            int start = in.position() + stream * count;
            for (int i = 0; i < count; i++) {
                plain[i * width + stream] = source[start + i];
            }
        }
        return out;
    }
}
