package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Floating-point numbers of 16, 32 or 64 bits. */
final class DoubleVector extends ColumnVector {
    private final double[] values;

    DoubleVector(LeafType type, int size, @Nullable Column spare, Budget budget) {
        super(type, size, budget);
        values = spare instanceof Column.Doubles doubles ? doubles.values() : Allocate.doubles(budget, size);
    }

    @Override
    void readPlain(ByteBuffer in, int at, int count) {
        ByteBuffer stored = cutValues(in, count);
        int start = stored.position();
        switch (type.physical()) {
            case DOUBLE -> stored.asDoubleBuffer().get(values, at, count);
            case FLOAT -> {
                for (int i = 0; i < count; i++) {
                    values[at + i] = stored.getFloat(start + i * Float.BYTES);
                }
            }
            default -> {
                for (int i = 0; i < count; i++) {
                    values[at + i] = fromHalf(stored.getShort());
                }
            }
        }
    }

    /** IEEE 754 binary16 has a sign, five bits of exponent and ten of fraction. */
    private static double fromHalf(short bits) {
        int exponent = bits >> 10 & 0x1f;
        int fraction = bits & 0x3ff;
        double magnitude;
        if (exponent == 0x1f) {
            magnitude = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        } else if (exponent == 0) {
            magnitude = Math.scalb((double) fraction, -24);
        } else {
            magnitude = Math.scalb((double) (0x400 | fraction), exponent - 25);
        }
        return bits < 0 ? -magnitude : magnitude;
    }

    @Override
    void lookUp(Column dictionary, int[] ids, int at, int count) {
        double[] entries = ((Column.Doubles) dictionary).values();
        for (int i = 0; i < count; i++) {
            values[at + i] = entries[ids[i]];
        }
    }

    @Override
    void spread(int at, int present, int[] levels, int rows, int defined) {
        for (int row = rows - 1, left = present; row >= left; row--) {
            values[at + row] = levels[row] == defined ? values[at + --left] : 0;
        }
        markNulls(at, levels, rows, defined);
    }

    @Override
    Column build() {
        return new Column.Doubles(type.sql(), values, nulls());
    }
}
