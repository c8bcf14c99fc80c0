package dev.leastwise.driver.parquet;

import java.nio.ByteBuffer;

/** Reads integers of seven bits to a byte. */
final class Varints {
    private Varints() {}

    static long unsigned(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = in.get();
            value |= (long) (next & 0x7f) << shift;
            if (next >= 0) {
                return value;
            }
        }
        throw new CorruptData("a number is too long");
    }

    static long zigzag(ByteBuffer in) {
        long value = unsigned(in);
        return value >>> 1 ^ -(value & 1);
    }

    /** Reads a count of things, which cannot be more than {@code most}. */
    static int count(ByteBuffer in, int most) {
        long count = unsigned(in);
        CorruptData.unless(count >= 0 && count <= most, "a count is larger than the data allows");
        return (int) count;
    }
}
