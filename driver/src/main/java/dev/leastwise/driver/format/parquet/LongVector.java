package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.UnfitValue;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Integers, times, timestamps and decimals that need a long. */
final class LongVector extends ColumnVector {
    private static final long MICROS_PER_DAY = 86_400_000_000L;
    private static final long JULIAN_MICROS_AT_1970 = 2_440_588 * MICROS_PER_DAY;
    private static final int NANOS_PER_MICRO = 1000;

    private final long[] values;
    private final ColumnWarnings warnings;
    private final @Nullable StoredMoments moments;

    LongVector(LeafType type, int size, @Nullable Column spare, Budget budget, ColumnWarnings warnings) {
        super(type, size, budget);
        this.warnings = warnings;
        moments = StoredMoments.of(type, warnings);
        values = spare instanceof Column.Longs longs ? longs.values() : Allocate.longs(budget, size);
    }

    @Override
    void readPlain(ByteBuffer in, int at, int count) {
        switch (type.physical()) {
            case INT64 -> cutValues(in, count).asLongBuffer().get(values, at, count);
            case INT32 -> {
                long mask = type.form() == LeafType.Form.UNSIGNED ? 0xffff_ffffL : -1;
                for (int i = at; i < at + count; i++) {
                    values[i] = in.getInt() & mask;
                }
            }
            case INT96 -> {
                for (int i = at; i < at + count; i++) {
                    values[i] = readInt96(in);
                }
            }
            default -> {
                for (int i = at; i < at + count; i++) {
                    values[i] = readBigEndian(in);
                }
            }
        }
        if (type.factor() != 1 || (type.isBounded() && !allWithin(at, count, type.least(), type.greatest()))) {
            scale(at, count);
        }
        if (moments != null) {
            moments.correct(values, at, at + count);
        }
    }

    /** Gathers sign bits in place of branching, which lets the JIT use vectors. A value that overflows here is out of range. */
    private boolean allWithin(int at, int count, long least, long greatest) {
        long signs = 0;
        for (int i = at; i < at + count; i++) {
            signs |= (values[i] - least) | (greatest - values[i]);
        }
        return signs >= 0;
    }

    private void scale(int at, int count) {
        long factor = type.factor();
        long least = type.least() / factor;
        long greatest = type.greatest() / factor;
        for (int i = at; i < at + count; i++) {
            if (values[i] >= least && values[i] <= greatest) {
                values[i] *= factor;
            } else if (!StoredMoments.isInfinite(type.sql(), values[i])) {
                throw new UnfitValue(values[i], type.sql());
            }
        }
    }

    /** Reads nanoseconds within a Julian day as microseconds, since a long of nanoseconds spans only 585 years. */
    private long readInt96(ByteBuffer in) {
        long nanos = in.getLong();
        int day = in.getInt();
        if (nanos % NANOS_PER_MICRO != 0) {
            warnings.raise(ColumnWarnings.Doubt.LOST_DIGITS);
        }
        try {
            long julian = Math.addExact(Math.multiplyExact(MICROS_PER_DAY, day), Math.floorDiv(nanos, NANOS_PER_MICRO));
            // Spark's addition of this offset wraps for its last 6,700 years, and only a wrap here undoes that.
            return julian - JULIAN_MICROS_AT_1970;
        } catch (ArithmeticException e) {
            throw new UnfitValue("of Julian day " + day, type.sql());
        }
    }

    private long readBigEndian(ByteBuffer in) {
        int length = nextLength(in);
        byte[] bytes = PageBuffer.array(in);
        int start = in.position();
        long value = length > 0 && bytes[start] < 0 ? -1 : 0;
        for (int i = start; i < start + length; i++) {
            if (value << Byte.SIZE >> Byte.SIZE != value) {
                throw new UnfitValue("of " + length + " bytes", type.sql());
            }
            value = value << Byte.SIZE | (bytes[i] & 0xff);
        }
        in.position(start + length);
        return value;
    }

    @Override
    void lookUp(Column dictionary, int[] ids, int at, int count) {
        long[] entries = ((Column.Longs) dictionary).values();
        for (int i = 0; i < count; i++) {
            values[at + i] = entries[ids[i]];
        }
    }

    @Override
    void spread(int at, int present, int[] levels, int rows, int defined) {
        spread(values, at, present, levels, rows, defined);
        markNulls(at, levels, rows, defined);
    }

    static void spread(long[] values, int at, int present, int[] levels, int rows, int defined) {
        for (int row = rows - 1, left = present; row >= left; row--) {
            values[at + row] = levels[row] == defined ? values[at + --left] : 0;
        }
    }

    @Override
    Column build() {
        return new Column.Longs(type.sql(), values, nulls());
    }
}
