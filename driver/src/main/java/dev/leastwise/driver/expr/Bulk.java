package dev.leastwise.driver.expr;

import dev.leastwise.driver.base.Work;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.query.Expr;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates expressions over many rows of one table, in parallel. {@code inputs} is asked as in {@link Cells#compile},
 * and gives whole columns of {@code rowCount} rows.
 */
public final class Bulk {
    private Bulk() {}

    /** Returns the rows, ascending, for which every condition is true. Each is tested only where those before it hold. */
    public static int[] filter(
            List<Expr> conditions, Function<Expr, @Nullable Column> inputs, int rowCount, Work work) {
        throw new UnsupportedOperationException();
    }

    /** Returns the value of {@code expr} in each of {@code rows}, or in every row if that is null. */
    public static Column evaluate(
            Expr expr, Function<Expr, @Nullable Column> inputs, int rowCount, int @Nullable [] rows, Work work) {
        throw new UnsupportedOperationException();
    }
}
