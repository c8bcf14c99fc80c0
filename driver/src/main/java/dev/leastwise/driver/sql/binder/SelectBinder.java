package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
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
    private final int firstId;
    private final FromBinder.Bound from;
    private final NameScope scope;
    private final SelectState state = new SelectState();
    private final List<Output> outputs = new ArrayList<>();
    /** What is written for each output. */
    private final List<QuerySyntax.Item> written = new ArrayList<>();

    /** The outputs that are written with a column and no aggregate, whatever they fold to. */
    private final BitSet ofColumns = new BitSet();

    private SelectBinder(Binding binding, QuerySyntax query, NameScope outer) {
        this.binding = binding;
        this.query = query;
        this.firstId = binding.nextId();
        NameScope defined = outer;
        for (QuerySyntax.Definition definition : query.with()) {
            defined = defined.with(definition);
        }
        this.from = query.from() == null ? FromBinder.Bound.NONE : new FromBinder(binding).bind(query.from(), defined);
        this.scope = defined.with(from.tables());
    }

    static BoundQuery bind(Binding binding, QuerySyntax query, NameScope outer) {
        binding.enterQuery(query.at());
        BoundQuery bound = new SelectBinder(binding, query, outer).select();
        binding.leaveQuery();
        return bound;
    }

    private BoundQuery select() {
        bindOutputs();
        LogicalPlan rows = from.rows();
        if (query.where() != null) {
            rows = LogicalPlan.Filter.of(rows, Exprs.conjuncts(in(Clause.WHERE).filter(query.where())));
        }
        if (query.groupBy() != null) {
            state.groupBy = groupBy(query.groupBy());
        }
        List<Source> sources = Plans.sources(rows);
        Grouping grouping = Grouping.ofGroupBy(binding, sources, state.groupBy);
        List<Expr> having = new ArrayList<>();
        if (query.having() != null) {
            ExprBinder exprs = in(Clause.HAVING);
            grouping.addConjuncts(having, grouping.check(exprs, query.having(), exprs.filter(query.having())));
        }
        List<OrderKey> order = order();
        boolean grouped = state.aggregates > 0 || query.groupBy() != null || query.having() != null;
        if (grouped) {
            checkGrouping(grouping, order);
        }
        if (query.distinct()) {
            checkOrder(Grouping.ofDistinct(binding, sources, outputs), order, Map.of());
        }
        ClauseStack clauses = new ClauseStack(binding, rows, outputs, OrderKey.essential(order));
        if (grouped) {
            clauses.group(state.groupBy, having);
        }
        clauses.number();
        return clauses.finish(
                query.distinct(),
                Objects.requireNonNullElse(Paging.rows(binding, query.offset(), "OFFSET"), BigInteger.ZERO),
                Paging.rows(binding, query.limit(), "LIMIT"),
                firstId);
    }

    private ExprBinder in(Clause clause) {
        return new ExprBinder(binding, scope, clause, state);
    }

    private void bindOutputs() {
        ExprBinder exprs = in(Clause.SELECT);
        for (QuerySyntax.Item item : query.items()) {
            int columnsRead = state.columnsRead;
            int aggregates = state.aggregates;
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
            boolean plain = item.expr() instanceof Syntax.Star
                    || (state.columnsRead > columnsRead && state.aggregates == aggregates);
            while (written.size() < outputs.size()) {
                ofColumns.set(written.size(), plain);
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
                for (int i = 0; i < outputs.size(); i++) {
                    Expr expr = outputs.get(i).expr();
                    if ((ofColumns.get(i) || !Terms.isConstant(expr))
                            && !Exprs.contains(expr, Expr.Aggregate.class)
                            && !Exprs.contains(expr, Expr.RowNumber.class)) {
                        bound.add(expr);
                    }
                }
                if (bound.isEmpty() && state.aggregates == 0) {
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
}
