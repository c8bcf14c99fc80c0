package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.UnfitValue;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.nio.ByteBuffer;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** Booleans, INT32 values that keep their number, and INT64 values that are expected to fit in half the memory. */
final class IntVector extends ColumnVector {
    private final int[] values;
    private final @Nullable StoredMoments moments;
    private volatile boolean cut;

    IntVector(LeafType type, int size, @Nullable Column spare, Budget budget, ColumnWarnings warnings) {
        super(type, size, budget);
        moments = StoredMoments.of(type, warnings);
        values = spare instanceof Column.Ints ints ? ints.values() : Allocate.ints(budget, size);
    }

    @Override
    void readPlain(ByteBuffer in, int at, int count) {
        if (type.physical() == Type.INT64) {
            narrow(cutValues(in, count), at, count);
        } else {
            PageBuffer.cut(in, (long) count * Integer.BYTES).asIntBuffer().get(values, at, count);
        }
        if (moments != null) {
            moments.correct(values, at, at + count);
        } else if (type.isBounded() && !cut) {
            long least = type.least();
            long greatest = type.greatest();
            for (int i = at; i < at + count; i++) {
                if (values[i] < least || values[i] > greatest) {
                    throw new UnfitValue(values[i], type.sql());
                }
            }
        }
    }

    private void narrow(ByteBuffer stored, int at, int count) {
        int start = stored.position();
        long lost = 0;
        for (int i = 0; i < count; i++) {
            long value = stored.getLong(start + i * Long.BYTES);
            values[at + i] = (int) value;
            lost |= value ^ (int) value;
        }
        noteLoss(lost);
    }

    private void narrow(long[] entries, int[] ids, int at, int count) {
        long lost = 0;
        for (int i = 0; i < count; i++) {
            long value = entries[ids[i]];
            values[at + i] = (int) value;
            lost |= value ^ (int) value;
        }
        noteLoss(lost);
    }

    private void noteLoss(long bits) {
        if (bits != 0) {
            cut = true;
        }
    }

    /** Returns whether some value did not fit after all, so that the column is of no use. */
    boolean isCut() {
        return cut;
    }

    @Override
    void lookUp(Column dictionary, int[] ids, int at, int count) {
        if (dictionary instanceof Column.Longs wide) {
            narrow(wide.values(), ids, at, count);
            return;
        }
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
