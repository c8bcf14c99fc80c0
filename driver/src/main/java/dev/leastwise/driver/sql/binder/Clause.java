package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;

/** The places where an expression can stand, with what each allows. */
enum Clause {
    SELECT("the select list", true, true),
    ON("ON", false, false),
    WHERE("WHERE", false, false),
    GROUP_BY("GROUP BY", false, false),
    HAVING("HAVING", true, false),
    ORDER_BY("ORDER BY", true, true),
    QUALIFY("QUALIFY", true, true),
    WINDOW("OVER", true, false),
    VALUES("VALUES", false, false),
    COMBINED_ORDER("the ORDER BY of a set operation", false, false),
    AGGREGATE("an aggregate", false, false),
    /** A subquery that uses an alias of the query around it. */
    SUBQUERY("a subquery", false, false),
    PAGING("LIMIT or OFFSET", false, false);

    private final String description;
    private final boolean allowsAggregates;
    private final boolean allowsWindows;

    Clause(String description, boolean allowsAggregates, boolean allowsWindows) {
        this.description = description;
        this.allowsAggregates = allowsAggregates;
        this.allowsWindows = allowsWindows;
    }

    void checkAggregate(Binding binding, int at) {
        if (!allowsAggregates) {
            String advice = this == WHERE ? "Use HAVING." : "Compute it in a subquery in FROM.";
            throw binding.failure(at, SqlState.GROUPING, "An aggregate cannot stand in " + description + ". " + advice);
        }
    }

    void checkWindow(Binding binding, int at) {
        if (!allowsWindows) {
            throw binding.failure(
                    at,
                    SqlState.GROUPING,
                    "A window function cannot stand in " + description + ". "
                            + (this == WHERE || this == HAVING ? "Use QUALIFY." : "Compute it in a subquery in FROM."));
        }
    }

    /** Fails unless an expression that was bound for the select list may also stand here. */
    void check(Binding binding, int at, Expr expr) {
        if (Exprs.contains(expr, Expr.Aggregate.class) || Exprs.contains(expr, Expr.GroupingId.class)) {
            checkAggregate(binding, at);
        }
        if (Exprs.contains(expr, Expr.Windowed.class)) {
            checkWindow(binding, at);
        }
    }
}
