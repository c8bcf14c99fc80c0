package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.WindowSyntax;
import java.util.List;
import java.util.Map;

/** What the expressions of one SELECT find out about it, and need to know of it. */
final class SelectState {
    /** How many aggregates, columns and window functions are written, even those that are then folded away. */
    int aggregates;

    int columnsRead;

    int windowFunctions;

    /** The windows of its WINDOW clause. */
    Map<String, WindowSyntax> windows = Map.of();

    List<Expr> groupBy = List.of();
}
