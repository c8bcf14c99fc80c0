package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.sql.syntax.QuerySyntax;
import dev.leastwise.driver.sql.syntax.Syntax;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Binds the clauses of one SELECT. Its sources get ids that are unique in the statement. */
final class SelectBinder {
    private final Binding binding;
    private final QuerySyntax query;
    private final QuerySyntax.Select select;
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
        this.select = query.select();
        this.firstId = binding.nextId();
        NameScope defined = outer;
        for (QuerySyntax.Definition definition : query.with()) {
            defined = defined.with(definition);
        }
        this.from = select.from() == null
                ? FromBinder.Bound.NONE
                : new FromBinder(binding, GroupingSets.areSeveral(select.groupBy()))
                        .bind(select.from(), defined, false);
        this.scope = defined.with(from.tables());
    }

    static BoundQuery bind(Binding binding, QuerySyntax query, NameScope outer) {
        binding.enterQuery(query.at());
        BoundQuery bound = new SelectBinder(binding, query, outer).select();
        binding.leaveQuery();
        return bound;
    }

    private BoundQuery select() {
        state.windows = WindowBinder.define(binding, select.windows());
        int tuplesJoined = binding.tuplesJoined;
        bindOutputs();
        LogicalPlan rows = from.rows();
        if (select.where() != null) {
            int before = binding.tuplesJoined;
            rows = LogicalPlan.Filter.of(rows, Exprs.conjuncts(in(Clause.WHERE).filter(select.where())));
            tuplesJoined += binding.tuplesJoined - before;
        }
        GroupingSets sets = groupBy(Objects.requireNonNullElse(select.groupBy(), List.of()));
        state.groupBy = sets.keys();
        List<Source> sources = Plans.sources(rows);
        Grouping grouping = Grouping.ofGroupBy(binding, sources, state.groupBy);
        List<Expr> having = new ArrayList<>();
        if (select.having() != null) {
            ExprBinder exprs = in(Clause.HAVING);
            grouping.addConjuncts(having, grouping.check(exprs, select.having(), exprs.filter(select.having())));
        }
        LaterClauses later = new LaterClauses(binding, query, scope, state, outputs);
        boolean grouped = state.aggregates > 0 || select.groupBy() != null || select.having() != null;
        if (grouped) {
            later.check(grouping, checkOutputs(grouping));
        }
        if (select.distinct()) {
            later.checkOrder(Grouping.ofDistinct(binding, sources, outputs), Map.of());
        }
        if (binding.tuplesJoined > tuplesJoined && GroupingSets.areSeveral(select.groupBy())) {
            // Such a subquery knows the rows of the tables, but not those in which only some keys are NULL.
            throw binding.refuse(
                    query.at(),
                    "A subquery that reads several keys of ROLLUP, CUBE or GROUPING SETS other than by an equality",
                    "Put the grouping in FROM first.");
        }
        ClauseStack clauses = later.on(new BoundQuery(rows, outputs, firstId));
        if (grouped) {
            clauses.group(sets, having);
        }
        clauses.window();
        return clauses.finish(
                select.distinct(),
                Objects.requireNonNullElse(LimitBinder.rows(binding, query.offset(), "OFFSET"), BigInteger.ZERO),
                LimitBinder.rows(binding, query.limit(), "LIMIT"));
    }

    private ExprBinder in(Clause clause) {
        return new ExprBinder(binding, scope, clause, state);
    }

    private void bindOutputs() {
        ExprBinder exprs = in(Clause.SELECT);
        for (QuerySyntax.Item item : select.items()) {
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

    private GroupingSets groupBy(List<Syntax> keys) {
        if (keys.size() != 1 || !(keys.get(0) instanceof Syntax.All)) {
            return GroupingSets.bind(
                    binding, keys.isEmpty() ? query.at() : keys.get(0).at(), keys, this::groupKey);
        }
        List<Expr> bound = new ArrayList<>();
        for (int i = 0; i < outputs.size(); i++) {
            Expr expr = outputs.get(i).expr();
            if ((ofColumns.get(i) || !Terms.isConstant(expr))
                    && !Exprs.any(
                            List.of(expr),
                            part -> part instanceof Expr.Aggregate
                                    || part instanceof Expr.Windowed
                                    || part instanceof Expr.GroupingId)) {
                bound.add(expr);
            }
        }
        return GroupingSets.of(
                binding, query.at(), bound.isEmpty() && state.aggregates == 0 ? List.of(Expr.Literal.TRUE) : bound);
    }

    private Expr groupKey(Syntax key) {
        Expr expr = LaterClauses.ordinal(binding, key, outputs, "GROUP BY");
        if (expr == null) {
            return in(Clause.GROUP_BY).bind(key);
        }
        Clause.GROUP_BY.check(binding, key.at(), expr);
        return expr;
    }

    /** Returns what has become of each output. */
    private Map<Expr, Expr> checkOutputs(Grouping grouping) {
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
        return checked;
    }

    private void define(QuerySyntax.Item item, Expr expr) {
        if (item.alias() != null) {
            scope.aliases().put(Names.fold(item.alias()), expr);
        }
    }
}
