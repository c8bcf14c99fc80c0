package dev.leastwise.driver.execution;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.execution.ranked.Terms;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Selects;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Replaces the subqueries that refer to nothing around them by their values. */
public final class ClosedSubqueries {
    private ClosedSubqueries() {}

    static boolean occurIn(Select select) {
        return hasClosedSubquery(Selects.exprs(select));
    }

    public static Select resolve(Select select, Context context) {
        Map<Expr, Expr> values = new HashMap<>();
        return Selects.map(select, select.sources(), each -> resolve(each, values, context));
    }

    private static boolean isClosedSubquery(Expr expr) {
        return expr instanceof Expr.Scalar || (expr instanceof Expr.Exists && Terms.isConstant(expr));
    }

    private static boolean hasClosedSubquery(List<Expr> exprs) {
        for (Expr expr : exprs) {
            if (isClosedSubquery(expr) || hasClosedSubquery(Exprs.operands(expr))) {
                return true;
            }
        }
        return false;
    }

    private static Expr resolve(Expr expr, Map<Expr, Expr> values, Context context) {
        if (!isClosedSubquery(expr)) {
            return Exprs.mapOperands(expr, operand -> resolve(operand, values, context));
        }
        return values.computeIfAbsent(
                expr,
                key -> key instanceof Expr.Scalar scalar ? value(scalar, context) : value((Expr.Exists) key, context));
    }

    private static Expr value(Expr.Exists exists, Context context) {
        // Asking for the distinct empty tuple lets the engine eliminate every variable of a join.
        Select question = Selects.ordered(
                exists.sources(), exists.where(), List.of(), exists.sources().size() > 1, List.of());
        try (RowCursor cursor = Executor.INSTANCE.open(question, context).cursor()) {
            context.report().proceed();
            return cursor.seek(0) ? Expr.Literal.TRUE : Expr.Literal.FALSE;
        }
    }

    private static Expr value(Expr.Scalar scalar, Context context) {
        try (RowCursor cursor = Executor.INSTANCE.open(scalar.select(), context).cursor()) {
            context.report().proceed();
            if (!cursor.seek(0)) {
                return new Expr.Literal(null, scalar.type());
            }
            Object value = cursor.cell(0).stored();
            if (cursor.next()) {
                throw new Failure(
                        SqlState.TOO_MANY_ROWS,
                        "A subquery that stands for one value gave more than one row. Aggregate it, or add LIMIT 1.");
            }
            return new Expr.Literal(value, scalar.type());
        }
    }
}
