package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Binds the clauses of a SELECT that see its outputs and its window functions: QUALIFY, DISTINCT ON and ORDER BY. */
final class LaterClauses {
    private final Binding binding;
    private final QuerySyntax query;
    private final NameScope scope;
    private final SelectState state;
    private final List<Output> outputs;
    private final List<Expr> distinctOn = new ArrayList<>();
    private final List<OrderKey> order = new ArrayList<>();
    private Expr qualify = Expr.Literal.TRUE;

    LaterClauses(Binding binding, QuerySyntax query, NameScope scope, SelectState state, List<Output> outputs) {
        this.binding = binding;
        this.query = query;
        this.scope = scope;
        this.state = state;
        this.outputs = outputs;
        Syntax condition = query.select().qualify();
        if (condition != null) {
            binding.rewrites("QUALIFY");
            qualify = in(Clause.QUALIFY).filter(condition);
            if (state.windowFunctions == 0) {
                throw binding.failure(
                        condition.at(), SqlState.GROUPING, "QUALIFY needs a window function. Use WHERE or HAVING.");
            }
        }
        for (Syntax key : query.select().distinctOn()) {
            binding.rewrites("DISTINCT ON");
            Expr output = outputNamed(key, "DISTINCT ON");
            distinctOn.add(output != null ? output : in(Clause.ORDER_BY).bind(key));
        }
        query.order().forEach(this::addSortKey);
    }

    private ExprBinder in(Clause clause) {
        return new ExprBinder(binding, scope, clause, state);
    }

    private void addSortKey(Syntax.SortKey key) {
        if (key.expr() instanceof Syntax.All && query.order().size() == 1) {
            outputs.forEach(output -> order.add(new OrderKey(output.expr(), key.descending(), key.nullsFirst())));
            return;
        }
        Expr output = outputNamed(key.expr(), "ORDER BY");
        if (output == null && query.select().from() instanceof QuerySyntax.Combined combined) {
            int place = SetBinder.placeOf(binding, key.expr(), combined, Objects.requireNonNull(scope.outer()));
            output = place < 0 ? null : outputs.get(place).expr();
            if (place < 0) {
                order.add(new ExprBinder(binding, scope, Clause.COMBINED_ORDER, state)
                        .sortKey(key, query.order().size()));
                return;
            }
        }
        order.add(
                output != null
                        ? new OrderKey(binding.repeat(output, key.expr().at()), key.descending(), key.nullsFirst())
                        : in(Clause.ORDER_BY).sortKey(key, query.order().size()));
    }

    /** Returns the output that a key gives by its position, its alias or the name of its column. */
    private @Nullable Expr outputNamed(Syntax key, String clause) {
        if (!(key instanceof Syntax.Name name) || !name.qualifier().isEmpty()) {
            return ordinal(binding, key, outputs, clause);
        }
        Expr found = scope.aliases().get(Names.fold(name.name()));
        if (found != null) {
            return found;
        }
        for (Output output : outputs) {
            if (VisibleTable.sameName(output.label(), name.name())) {
                if (found != null && !found.equals(output.expr())) {
                    return null;
                }
                found = output.expr();
            }
        }
        return found;
    }

    /** Returns the output at the position that a key gives, or null if it is no whole number. */
    static @Nullable Expr ordinal(Binding binding, Syntax key, List<Output> outputs, String clause) {
        if (!(key instanceof Syntax.Numeral) || !binding.tokens.isWholeNumber(key.at())) {
            return null;
        }
        BigInteger position = new BigInteger(binding.tokens.value(key.at()));
        if (position.signum() == 0 || position.compareTo(BigInteger.valueOf(outputs.size())) > 0) {
            throw binding.failure(
                    key.at(),
                    SqlState.UNKNOWN_COLUMN,
                    clause + " " + position + " names no column. Use a position from 1 to " + outputs.size() + ".");
        }
        return binding.repeat(outputs.get(position.intValue() - 1).expr(), key.at());
    }

    /** Holds them all to a GROUP BY, given what its check has made of each output. */
    void check(Grouping grouping, Map<Expr, Expr> checked) {
        Syntax condition = query.select().qualify();
        qualify = condition == null ? qualify : grouping.check(in(Clause.QUALIFY), condition, qualify);
        for (int i = 0; i < distinctOn.size(); i++) {
            distinctOn.set(
                    i, checked(grouping, checked, query.select().distinctOn().get(i), distinctOn.get(i)));
        }
        checkOrder(grouping, checked);
    }

    /** ORDER BY ALL is one written key that stands for many. */
    void checkOrder(Grouping grouping, Map<Expr, Expr> checked) {
        for (int i = 0; i < order.size(); i++) {
            OrderKey key = order.get(i);
            Syntax written =
                    query.order().get(Math.min(i, query.order().size() - 1)).expr();
            order.set(
                    i,
                    new OrderKey(checked(grouping, checked, written, key.expr()), key.descending(), key.nullsFirst()));
        }
    }

    private Expr checked(Grouping grouping, Map<Expr, Expr> checked, Syntax written, Expr key) {
        Expr output = checked.get(key);
        return output != null ? output : grouping.check(in(Clause.ORDER_BY), written, key);
    }

    /** Returns a stack that has these clauses still to come. */
    ClauseStack on(BoundQuery rows) {
        return new ClauseStack(binding, query.at(), rows, List.of(qualify), distinctOn, OrderKey.essential(order));
    }
}
