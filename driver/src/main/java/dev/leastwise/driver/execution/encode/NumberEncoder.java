package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes the types that are stored as longs or doubles. The codes always ascend with the values. */
final class NumberEncoder {
    private NumberEncoder() {}

    static Encoding encode(SqlType type, List<SelectedRows> selections, Budget budget) {
        Keys keys = new Keys(selections.stream().map(Numbers::new).toList(), budget);
        if (type.storage() == SqlType.Storage.DOUBLE) {
            double[] decimals = DecimalRanking.rank(keys, budget);
            return new Encoding(
                    keys.codes,
                    new Column.Doubles(
                            type,
                            decimals != null ? decimals : doubles(DistinctKeys.rank(keys, budget), budget),
                            null));
        }
        Column range = keys.anyPresent() ? OffsetRanking.rank(type, keys, budget) : null;
        return new Encoding(
                keys.codes,
                range != null
                        ? range
                        : new Column.Longs(type, DistinctKeys.rank(keys, budget).toArray(budget), null));
    }

    private static double[] doubles(DistinctKeys distinct, Budget budget) {
        double[] values = Allocate.doubles(budget, distinct.size());
        distinct.drain(budget, (run, first) -> {
            for (int i = 0; i < run.length; i++) {
                values[first + i] = Values.fromOrderKey(run[i]);
            }
        });
        return values;
    }

    /** The selected values, as longs of the same order. */
    private static final class Numbers implements Keys.Sequence {
        private final SelectedRows selection;
        private final boolean @Nullable [] nulls;

        Numbers(SelectedRows selection) {
            this.selection = selection;
            this.nulls = Columns.nullFlags(selection.column());
        }

        @Override
        public int size() {
            return selection.size();
        }

        @Override
        public void read(int from, int count, long[] keys) {
            if (selection.column() instanceof Column.Ints ints) {
                read(ints.values(), selection.rows(), from, count, keys);
            } else if (selection.column() instanceof Column.Longs longs) {
                read(longs.values(), selection.rows(), from, count, keys);
            } else {
                read(((Column.Doubles) selection.column()).values(), selection.rows(), from, count, keys);
            }
        }

        private static void read(int[] values, int @Nullable [] rows, int from, int count, long[] keys) {
            for (int i = 0; i < count; i++) {
                keys[i] = values[rows == null ? from + i : rows[from + i]];
            }
        }

        private static void read(long[] values, int @Nullable [] rows, int from, int count, long[] keys) {
            for (int i = 0; i < count; i++) {
                keys[i] = values[rows == null ? from + i : rows[from + i]];
            }
        }

        private static void read(double[] values, int @Nullable [] rows, int from, int count, long[] keys) {
            for (int i = 0; i < count; i++) {
                keys[i] = Values.orderKey(values[rows == null ? from + i : rows[from + i]]);
            }
        }

        @Override
        public boolean mayHaveNulls() {
            return nulls != null;
        }

        @Override
        public boolean isNull(int index) {
            return nulls != null && nulls[selection.row(index)];
        }
    }
}
