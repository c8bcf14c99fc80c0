package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.OrderKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the expressions of one SELECT find out about it, and need to know of it. */
final class SelectState {
    /** How many aggregates and columns are written, even those that are then folded away. */
    int aggregates;

    int columnsRead;

    /** The order of its ROW_NUMBER(), if it has one. */
    @Nullable
    List<OrderKey> numbering;

    List<Expr> groupBy = List.of();
}
