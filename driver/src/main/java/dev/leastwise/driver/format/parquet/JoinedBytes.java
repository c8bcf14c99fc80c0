package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a page of DELTA_BYTE_ARRAY or DELTA_LENGTH_BYTE_ARRAY as PLAIN values, a block at a time: where values
 * share long prefixes, a small page stands for gigabytes.
 */
final class JoinedBytes {
    private static final int BLOCK_BYTES = 1 << 20;

    private final @Nullable ByteBuffer prefixes;
    private final ByteBuffer suffixes;
    private final ByteBuffer in;
    private final int width;
    private final ByteBuffer out;

    /** Where the last value starts in {@code out}. */
    private int previous;

    /** Each value is a prefix of the one before, if the page is {@code prefixed}, and then a suffix. */
    JoinedBytes(ByteBuffer in, boolean prefixed, int most, int width, Scratch scratch) {
        this.prefixes = prefixed ? DeltaDecoder.decode(in, Integer.BYTES, most, scratch.prefixes) : null;
        this.suffixes = DeltaDecoder.decode(in, Integer.BYTES, most, scratch.lengths);
        this.in = in;
        this.width = width;
        this.out = scratch.plain.take(largestBlock());
    }

    /** Also checks every length. */
    private long largestBlock() {
        CorruptData.unless(prefixes == null || prefixes.limit() == suffixes.limit(), "a page lacks some suffixes");
        long total = 0;
        long longest = 0;
        long length = 0;
        int left = in.remaining();
        for (int at = 0; at < suffixes.limit(); at += Integer.BYTES) {
            int prefix = prefixAt(at);
            int suffix = suffixes.getInt(at);
            CorruptData.unless(
                    prefix >= 0 && prefix <= length && suffix >= 0 && suffix <= left,
                    "a value has an impossible length");
            left -= suffix;
            length = (long) prefix + suffix;
            CorruptData.unless(width == 0 || length == width, "a value does not have its column's fixed length");
            total += Integer.BYTES + length;
            longest = Math.max(longest, Integer.BYTES + length);
        }
        return Math.min(total, BLOCK_BYTES + longest);
    }

    /** Returns how many values, from 1 to {@code most}, {@link #next} can now be asked for. */
    int fitting(int most) {
        long bytes = 0;
        for (int count = 0, at = suffixes.position(); count < most && at < suffixes.limit(); count++) {
            if (bytes >= BLOCK_BYTES) {
                return count;
            }
            bytes += (long) Integer.BYTES + prefixAt(at) + suffixes.getInt(at);
            at += Integer.BYTES;
        }
        return most;
    }

    /** Returns the next values in place of the last ones, whose prefix is copied before anything overwrites it. */
    ByteBuffer next(int count) {
        byte[] plain = PageBuffer.array(out);
        out.clear();
        for (int i = 0; i < count; i++) {
            int prefix = prefixes == null ? 0 : prefixes.getInt();
            int suffix = suffixes.getInt();
            if (width == 0) {
                out.putInt(prefix + suffix);
            }
            int start = out.position();
            System.arraycopy(plain, previous, plain, start, prefix);
            in.get(plain, start + prefix, suffix);
            out.position(start + prefix + suffix);
            previous = start;
        }
        return out.flip();
    }

    private int prefixAt(int at) {
        return prefixes == null ? 0 : prefixes.getInt(at);
    }
}
