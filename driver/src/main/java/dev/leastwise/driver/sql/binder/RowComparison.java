package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.engine.Operator;
import java.util.ArrayList;
import java.util.List;

/**
 * Compares rows from left to right, as keyset paging does. As in DuckDB and in the default order, a NULL in a row
 * equals a NULL and lies above every value, so the result is never NULL.
 */
final class RowComparison {
    private RowComparison() {}

    static Expr bind(ExprBinder exprs, Operator operator, Syntax.Row leftRow, Syntax.Row rightRow) {
        Binding binding = exprs.binding();
        int size = leftRow.values().size();
        if (size != rightRow.values().size()) {
            throw new Failure(
                    SqlState.WRONG_TYPE,
                    "A row of " + size + " values cannot be compared with one of "
                            + rightRow.values().size() + ".");
        }
        List<Expr> left = exprs.bindAll(leftRow.values());
        List<Expr> right = exprs.bindAll(rightRow.values());
        for (int i = 0; i < size; i++) {
            binding.parameters.expect(leftRow.values().get(i), right.get(i).type());
            binding.parameters.expect(rightRow.values().get(i), left.get(i).type());
        }
        Expr comparison = switch (operator) {
            case EQUAL -> same(left, right);
            case NOT_EQUAL -> Typing.not(same(left, right));
            case LESS, LESS_OR_EQUAL -> before(left, right, operator == Operator.LESS_OR_EQUAL);
            case GREATER, GREATER_OR_EQUAL -> before(right, left, operator == Operator.GREATER_OR_EQUAL);
        };
        return binding.repeat(comparison, leftRow.at());
    }

    private static Expr same(List<Expr> left, List<Expr> right) {
        List<Expr> conjuncts = new ArrayList<>();
        for (int i = 0; i < left.size(); i++) {
            conjuncts.add(Typing.not(Typing.call("is distinct from", List.of(left.get(i), right.get(i)))));
        }
        return Typing.and(conjuncts);
    }

    /** Writes {@code a <= x AND (a < x OR …)}, so that the first values give a bound that an index can use. */
    private static Expr before(List<Expr> left, List<Expr> right, boolean orEqual) {
        int last = left.size() - 1;
        Expr rest = orEqual ? atMost(left.get(last), right.get(last)) : below(left.get(last), right.get(last));
        for (int i = last - 1; i >= 0; i--) {
            Expr decided = Typing.or(List.of(below(left.get(i), right.get(i)), rest));
            rest = Typing.and(List.of(atMost(left.get(i), right.get(i)), decided));
        }
        return rest;
    }

    private static Expr below(Expr left, Expr right) {
        Expr less = Typing.or(List.of(Typing.compare(Operator.LESS, left, right), Typing.isNull(right)));
        return Typing.and(List.of(less, Typing.not(Typing.isNull(left))));
    }

    private static Expr atMost(Expr left, Expr right) {
        Expr notMore = Typing.compare(Operator.LESS_OR_EQUAL, left, right);
        return Typing.or(List.of(Typing.and(List.of(notMore, Typing.not(Typing.isNull(left)))), Typing.isNull(right)));
    }
}
