package dev.leastwise.driver.column;

import dev.leastwise.engine.Budget;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Operations on whole columns. */
public final class Columns {
    private Columns() {}

    /** Returns the rows of {@code parts}, which all have {@code type}, one part after another. */
    public static Column concat(SqlType type, List<Column> parts, Budget budget) {
        throw new UnsupportedOperationException();
    }

    /** Returns the given rows of {@code column}, in that order. */
    public static Column gather(Column column, int[] rows, Budget budget) {
        throw new UnsupportedOperationException();
    }

    /** Returns {@code size} copies of a value in stored form. */
    public static Column constant(SqlType type, @Nullable Object stored, int size, Budget budget) {
        throw new UnsupportedOperationException();
    }
}
