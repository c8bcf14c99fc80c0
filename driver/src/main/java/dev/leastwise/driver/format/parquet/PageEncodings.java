package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.PageHeader;
import dev.leastwise.driver.format.parquet.metadata.PhysicalType;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Rewrites pages of the other encodings as PLAIN ones, so that each type needs only one decoder. */
final class PageEncodings {
    static final int PLAIN = 0;
    static final int PLAIN_DICTIONARY = 2;
    static final int RLE = 3;
    static final int BIT_PACKED = 4;
    static final int RLE_DICTIONARY = 8;

    private static final int DELTA_BINARY_PACKED = 5;
    private static final int DELTA_LENGTH_BYTE_ARRAY = 6;
    private static final int DELTA_BYTE_ARRAY = 7;
    private static final int BYTE_STREAM_SPLIT = 9;

    private PageEncodings() {}

    /** Returns the values of a page in the PLAIN encoding. */
    static ByteBuffer toPlain(PageHeader page, ByteBuffer in, LeafType type, Scratch scratch) {
        // A page of NULLs need not have even the header of its encoding.
        if (page.encoding == PLAIN || !in.hasRemaining()) {
            return in;
        }
        PhysicalType physical = type.physical();
        boolean bytes = physical == PhysicalType.BYTE_ARRAY || physical == PhysicalType.FIXED_LEN_BYTE_ARRAY;
        if (page.encoding == DELTA_BINARY_PACKED
                && (physical == PhysicalType.INT32 || physical == PhysicalType.INT64)) {
            return DeltaDecoder.decode(in, type.width(), page.entries, scratch.plain);
        }
        if (page.encoding == DELTA_LENGTH_BYTE_ARRAY && bytes) {
            return joinBytes(null, in, page.entries, type.width(), scratch);
        }
        if (page.encoding == DELTA_BYTE_ARRAY && bytes) {
            ByteBuffer prefixes = DeltaDecoder.decode(in, Integer.BYTES, page.entries, scratch.prefixes);
            return joinBytes(prefixes, in, page.entries, type.width(), scratch);
        }
        if (page.encoding == BYTE_STREAM_SPLIT && type.width() > 0) {
            return interleave(in, type.width(), scratch.plain);
        }
        throw new CorruptData("a page has encoding " + page.encoding + ", which is not known for " + physical);
    }

    /** Returns the levels at the start of a version 1 page, and moves {@code in} past them. */
    static HybridDecoder levels(int encoding, ByteBuffer in, int greatest, int count) {
        if (greatest == 0) {
            return HybridDecoder.EMPTY;
        }
        int width = bitWidth(greatest);
        if (encoding == RLE) {
            return new HybridDecoder(PageBuffer.cut(in, in.getInt()), width);
        }
        CorruptData.unless(encoding == BIT_PACKED, "the levels of a page have an unknown encoding");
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

    /** Each value is a prefix of the one before, if there are prefixes, and then a suffix from {@code in}. */
    private static ByteBuffer joinBytes(
            @Nullable ByteBuffer prefixes, ByteBuffer in, int most, int width, Scratch scratch) {
        ByteBuffer suffixes = DeltaDecoder.decode(in, Integer.BYTES, most, scratch.lengths);
        long lengthBytes = width == 0 ? suffixes.limit() : 0;
        ByteBuffer out = scratch.plain.take(lengthBytes + joinedLength(prefixes, suffixes, in.remaining(), width));
        int previous = 0;
        while (suffixes.hasRemaining()) {
            int prefix = prefixes == null ? 0 : prefixes.getInt();
            int suffix = suffixes.getInt();
            if (width == 0) {
                out.putInt(prefix + suffix);
            }
            int start = out.position();
            System.arraycopy(PageBuffer.array(out), previous, PageBuffer.array(out), start, prefix);
            in.get(PageBuffer.array(out), start + prefix, suffix);
            out.position(start + prefix + suffix);
            previous = start;
        }
        return out.flip();
    }

    private static long joinedLength(@Nullable ByteBuffer prefixes, ByteBuffer suffixes, int suffixBytes, int width) {
        CorruptData.unless(prefixes == null || prefixes.limit() == suffixes.limit(), "a page lacks some suffixes");
        long total = 0;
        long previous = 0;
        int left = suffixBytes;
        for (int at = 0; at < suffixes.limit(); at += Integer.BYTES) {
            int prefix = prefixes == null ? 0 : prefixes.getInt(at);
            int suffix = suffixes.getInt(at);
            CorruptData.unless(
                    prefix >= 0 && prefix <= previous && suffix >= 0 && suffix <= left,
                    "a value has an impossible length");
            left -= suffix;
            previous = (long) prefix + suffix;
            CorruptData.unless(width == 0 || previous == width, "a value does not have its column's fixed length");
            total += previous;
        }
        return total;
    }
}
