package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.query.Expr;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Compiles expressions for evaluation a row at a time. */
public final class Cells {
    private Cells() {}

    /**
     * Returns a cell that computes {@code expr}.
     *
     * @param inputs is asked first about every subtree, outermost first. It must supply the cell of each column,
     *     aggregate, row number and subquery that is reached, and may supply any other
     */
    public static Cell compile(Expr expr, Function<Expr, @Nullable Cell> inputs) {
        throw new UnsupportedOperationException();
    }
}
