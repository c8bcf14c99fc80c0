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
    WINDOW("OVER", true, false),
    AGGREGATE("an aggregate", false, false),
    /** A subquery that uses an alias of the query around it. */
    SUBQUERY("a subquery", false, false),
    PAGING("LIMIT or OFFSET", false, false);

    private final String description;
    private final boolean allowsAggregates;
    private final boolean allowsRowNumber;

    Clause(String description, boolean allowsAggregates, boolean allowsRowNumber) {
        this.description = description;
        this.allowsAggregates = allowsAggregates;
        this.allowsRowNumber = allowsRowNumber;
    }

    void checkAggregate(Binding binding, int at) {
        if (!allowsAggregates) {
            String advice = this == WHERE ? "Use HAVING." : "Compute it in a subquery in FROM.";
            throw binding.failure(at, SqlState.GROUPING, "An aggregate cannot stand in " + description + ". " + advice);
        }
    }

    void checkRowNumber(Binding binding, int at) {
        if (!allowsRowNumber) {
            throw binding.failure(
                    at,
                    SqlState.GROUPING,
                    "ROW_NUMBER() cannot stand in " + description + ". Compute it in a subquery in FROM.");
        }
    }

    /** Fails unless an expression that was bound for the select list may also stand here. */
    void check(Binding binding, int at, Expr expr) {
        if (Exprs.contains(expr, Expr.Aggregate.class)) {
            checkAggregate(binding, at);
        }
        if (Exprs.contains(expr, Expr.RowNumber.class)) {
            checkRowNumber(binding, at);
        }
    }
}
