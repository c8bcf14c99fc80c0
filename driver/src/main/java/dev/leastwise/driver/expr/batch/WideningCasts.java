package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.type.Promotion;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import org.jspecify.annotations.Nullable;

/** Tight loops for the casts that cannot fail, which a LEAST or a join over mixed numbers puts on whole columns. */
final class WideningCasts {
    private WideningCasts() {}

    /** Returns those rows of {@code source} as {@code type}, or null if there is no loop for that cast. */
    static @Nullable Column apply(Column source, SqlType type, int @Nullable [] rows, Work work) {
        SqlType from = source.type();
        boolean wide = from.storage() == SqlType.Storage.OBJECT || type.storage() == SqlType.Storage.OBJECT;
        if (wide || !from.isNumber() || type.equals(SqlType.REAL) || !Promotion.widens(from, type)) {
            return null;
        } else if (from.storage() == type.storage() && from.scale() == type.scale()) {
            return relabel(rows == null ? source : Columns.gather(source, rows, work), type);
        }
        int size = rows == null ? source.size() : rows.length;
        boolean[] nulls = Columns.nullFlags(source);
        nulls = rows == null ? nulls : Columns.gatherNulls(nulls, rows, work);
        if (type.equals(SqlType.DOUBLE)) {
            double[] values = Allocate.doubles(work, size);
            int scale = from.scale();
            Parallel.forRanges(work, size, (start, end) -> {
                for (int i = start; i < end; i++) {
                    values[i] = Decimals.toDouble(Columns.wholeAt(source, rows == null ? i : rows[i]), scale);
                }
            });
            return new Column.Doubles(type, values, nulls);
        }
        long[] values = Allocate.longs(work, size);
        long factor = Decimals.power(type.scale() - from.scale());
        Parallel.forRanges(work, size, (start, end) -> {
            for (int i = start; i < end; i++) {
                values[i] = factor * Columns.wholeAt(source, rows == null ? i : rows[i]);
            }
        });
        return new Column.Longs(type, values, nulls);
    }

    private static Column relabel(Column column, SqlType type) {
        if (column instanceof Column.Ints ints) {
            return new Column.Ints(type, ints.values(), ints.nulls());
        } else if (column instanceof Column.Longs longs) {
            return new Column.Longs(type, longs.values(), longs.nulls());
        }
        Column.Doubles doubles = (Column.Doubles) column;
        return new Column.Doubles(type, doubles.values(), doubles.nulls());
    }
}
