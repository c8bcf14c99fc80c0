package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Select.Output;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Binds the clauses of one SELECT. Its sources get ids that are unique in the statement. */
final class SelectBinder {
    private final Binding binding;
    private final QuerySyntax query;
    private final FromBinder from;
    private final NameScope scope;
    private final SelectState state = new SelectState();
    private final List<Output> outputs = new ArrayList<>();
    /** What is written for each output. */
    private final List<QuerySyntax.Item> written = new ArrayList<>();

    private SelectBinder(Binding binding, QuerySyntax query, NameScope outer) {
        this.binding = binding;
        this.query = query;
        this.from = new FromBinder(binding);
        NameScope defined = outer;
        for (QuerySyntax.Definition definition : query.with()) {
            defined = defined.with(definition);
        }
        this.scope = defined.with(query.from() == null ? List.of() : from.bind(query.from(), defined));
    }

    static Select bind(Binding binding, QuerySyntax query, NameScope outer) {
        binding.enterQuery(query.at());
        Select select = Wrappers.merge(binding, query.at(), new SelectBinder(binding, query, outer).select());
        binding.leaveQuery();
        return select;
    }

    private Select select() {
        bindOutputs();
        List<Expr> where = from.conditions();
        if (query.where() != null) {
            Queries.addConjuncts(where, in(Clause.WHERE).filter(query.where()));
        }
        if (query.groupBy() != null) {
            state.groupBy = groupBy(query.groupBy());
        }
        Grouping grouping = Grouping.ofGroupBy(binding, from.sources(), state.groupBy);
        List<Expr> having = new ArrayList<>();
        if (query.having() != null) {
            ExprBinder exprs = in(Clause.HAVING);
            grouping.addConjuncts(having, grouping.check(exprs, query.having(), exprs.filter(query.having())));
        }
        List<OrderKey> order = order();
        boolean grouped = state.aggregated || query.groupBy() != null || query.having() != null;
        if (grouped) {
            checkGrouping(grouping, order);
        }
        if (query.distinct()) {
            checkOrder(Grouping.ofDistinct(binding, from.sources(), outputs), order, Map.of());
        }
        Select select = new Select(
                List.copyOf(from.sources()),
                List.copyOf(where),
                grouped,
                state.groupBy,
                List.copyOf(having),
                List.copyOf(outputs),
                query.distinct(),
                Queries.essentialKeys(order),
                Objects.requireNonNullElse(Paging.rows(binding, query.offset(), "OFFSET"), BigInteger.ZERO),
                Paging.rows(binding, query.limit(), "LIMIT"));

        return grouped || from.order().isEmpty() ? select : inheritOrder(select, from.order());
    }

    private ExprBinder in(Clause clause) {
        return new ExprBinder(binding, scope, clause, state);
    }

    private void bindOutputs() {
        ExprBinder exprs = in(Clause.SELECT);
        for (QuerySyntax.Item item : query.items()) {
            if (item.expr() instanceof Syntax.Star star) {
                outputs.addAll(Stars.expand(binding, scope, star));
            } else if (item.alias() != null) {
                Expr expr = exprs.bind(item.expr());
                outputs.add(new Output(item.alias(), expr));
                define(item, expr);
            } else if (item.expr() instanceof Syntax.Name name) {
                outputs.add(exprs.column(name));
            } else {
                outputs.add(new Output(binding.tokens.span(item.from(), item.to()), exprs.bind(item.expr())));
            }
            while (written.size() < outputs.size()) {
                written.add(item);
            }
        }
        if (outputs.isEmpty()) {
            throw binding.failure(query.at(), SqlState.SYNTAX, "EXCLUDE leaves no column to select. Keep one.");
        }
    }

    private List<Expr> groupBy(List<Syntax> keys) {
        Set<Expr> bound = new LinkedHashSet<>();
        for (Syntax key : keys) {
            if (key instanceof Syntax.All && keys.size() == 1) {
                for (Output output : outputs) {
                    Expr expr = output.expr();
                    if (!(expr instanceof Expr.Literal)
                            && !Queries.contains(expr, Expr.Aggregate.class)
                            && !Queries.contains(expr, Expr.RowNumber.class)) {
                        bound.add(expr);
                    }
                }
                if (bound.isEmpty() && !state.aggregated) {
                    bound.add(Expr.Literal.TRUE);
                }
            } else {
                Expr expr = ordinal(key, "GROUP BY");
                if (expr != null) {
                    Clause.GROUP_BY.check(binding, key.at(), expr);
                }
                bound.add(expr != null ? expr : in(Clause.GROUP_BY).bind(key));
            }
        }
        // A constant key matters only alone: without rows there is then no group.
        List<Expr> varying = new ArrayList<>(bound);
        varying.removeIf(Expr.Literal.class::isInstance);
        return List.copyOf(varying.isEmpty() ? bound : varying);
    }

    private void checkGrouping(Grouping grouping, List<OrderKey> order) {
        Map<Expr, Expr> checked = new HashMap<>();
        // An output that is bound again must see only the aliases before it, as it did the first time.
        scope.aliases().clear();
        for (int i = 0; i < outputs.size(); i++) {
            Output output = outputs.get(i);
            Expr expr = grouping.check(in(Clause.SELECT), written.get(i).expr(), output.expr());
            outputs.set(i, new Output(output.label(), expr));
            checked.put(output.expr(), expr);
            define(written.get(i), expr);
        }
        checkOrder(grouping, order, checked);
    }

    /** ORDER BY ALL is one written key that stands for many. */
    private void checkOrder(Grouping grouping, List<OrderKey> order, Map<Expr, Expr> checked) {
        for (int i = 0; i < order.size(); i++) {
            OrderKey key = order.get(i);
            Expr expr = checked.get(key.expr());
            if (expr == null) {
                Syntax syntax =
                        query.order().get(Math.min(i, query.order().size() - 1)).expr();
                expr = grouping.check(in(Clause.ORDER_BY), syntax, key.expr());
            }
            order.set(i, new OrderKey(expr, key.descending(), key.nullsFirst()));
        }
    }

    private void define(QuerySyntax.Item item, Expr expr) {
        if (item.alias() != null) {
            scope.aliases().put(Names.fold(item.alias()), expr);
        }
    }

    private List<OrderKey> order() {
        List<OrderKey> order = new ArrayList<>();
        for (Syntax.SortKey key : query.order()) {
            if (key.expr() instanceof Syntax.All && query.order().size() == 1) {
                for (Output output : outputs) {
                    order.add(new OrderKey(output.expr(), key.descending(), key.nullsFirst()));
                }
            } else {
                Expr expr = outputNamed(key.expr());
                order.add(
                        expr != null
                                ? new OrderKey(
                                        binding.repeat(expr, key.expr().at()), key.descending(), key.nullsFirst())
                                : in(Clause.ORDER_BY).sortKey(key, query.order().size()));
            }
        }
        return order;
    }

    /** Returns the output that a sort key gives by its position, its alias or the name of its column. */
    private @Nullable Expr outputNamed(Syntax key) {
        if (!(key instanceof Syntax.Name name) || !name.qualifier().isEmpty()) {
            return ordinal(key, "ORDER BY");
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

    private @Nullable Expr ordinal(Syntax key, String clause) {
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

    /** Carries the order of a merged subquery over to its wrapper, and to a ROW_NUMBER() that has none. */
    private Select inheritOrder(Select select, List<OrderKey> order) {
        Select numbered = select;
        if (state.numbering != null) {
            if (!state.numbering.isEmpty()) {
                return select;
            }
            Expr position = new Expr.RowNumber(order, binding.countType);
            numbered = Selects.map(
                    select,
                    select.sources(),
                    expr -> Exprs.replace(
                            expr,
                            part -> part instanceof Expr.RowNumber ? binding.repeat(position, query.at()) : null));
        }
        return Queries.withDefaultOrder(numbered, order);
    }
}
