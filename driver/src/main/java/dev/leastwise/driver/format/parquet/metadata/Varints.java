package dev.leastwise.driver.format.parquet.metadata;

import java.nio.ByteBuffer;

/** Reads integers of seven bits to a byte. */
public final class Varints {
    private Varints() {}

    public static long unsigned(ByteBuffer in) {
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

    public static long zigzag(ByteBuffer in) {
        long value = unsigned(in);
        return value >>> 1 ^ -(value & 1);
    }

    /** Reads a count of things, which cannot be more than {@code most}. */
    public static int count(ByteBuffer in, int most) {
        long count = unsigned(in);
        CorruptData.unless(count >= 0 && count <= most, "a count is larger than the data allows");
        return (int) count;
    }
}
