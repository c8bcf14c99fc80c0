package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.UnfitValue;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Booleans, and INT32 values that keep their number. */
final class IntVector extends ColumnVector {
    private final int[] values;
    private final @Nullable StoredMoments moments;

    IntVector(LeafType type, int size, @Nullable Column spare, Budget budget, ColumnWarnings warnings) {
        super(type, size, budget);
        moments = StoredMoments.of(type, warnings);
        values = spare instanceof Column.Ints ints ? ints.values() : Allocate.ints(budget, size);
    }

    @Override
    void readPlain(ByteBuffer in, int at, int count) {
        PageBuffer.cut(in, (long) count * Integer.BYTES).asIntBuffer().get(values, at, count);
        if (moments != null) {
            moments.correct(values, at, at + count);
        } else if (type.isBounded()) {
            long least = type.least();
            long greatest = type.greatest();
            for (int i = at; i < at + count; i++) {
                if (values[i] < least || values[i] > greatest) {
                    throw new UnfitValue(values[i], type.sql());
                }
            }
        }
    }

    @Override
    void lookUp(Column dictionary, int[] ids, int at, int count) {
        int[] entries = ((Column.Ints) dictionary).values();
        for (int i = 0; i < count; i++) {
            values[at + i] = entries[ids[i]];
        }
    }

    @Override
    void spread(int at, int present, int[] levels, int rows, int defined) {
        spread(values, 0, at, present, levels, rows, defined);
        markNulls(at, levels, rows, defined);
    }

    /** Works from the end, so that no value is overwritten before it has moved, and stops at the first NULL. */
    static void spread(int[] values, int forNull, int at, int present, int[] levels, int rows, int defined) {
        for (int row = rows - 1, left = present; row >= left; row--) {
            values[at + row] = levels[row] == defined ? values[at + --left] : forNull;
        }
    }

    @Override
    Column build() {
        return new Column.Ints(type.sql(), values, nulls());
    }
}
