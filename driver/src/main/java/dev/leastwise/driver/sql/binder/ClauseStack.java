package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.WindowFunction;
import dev.leastwise.engine.Operator;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Stacks the later clauses of a SELECT on its rows. Where a node brings columns, they take the place of the keys,
 * aggregates and window functions in what is still to come.
 */
final class ClauseStack {
    private final Binding binding;
    private final int at;
    private final int firstId;
    private LogicalPlan rows;
    private List<Output> outputs;
    private List<Expr> qualify;
    private List<Expr> distinctOn;
    private List<OrderKey> order;
    private boolean grouped;

    ClauseStack(
            Binding binding,
            int at,
            BoundQuery query,
            List<Expr> qualify,
            List<Expr> distinctOn,
            List<OrderKey> order) {
        this.binding = binding;
        this.at = at;
        this.firstId = query.firstId();
        this.rows = query.rows();
        this.outputs = query.outputs();
        this.qualify = qualify;
        this.distinctOn = distinctOn;
        this.order = order;
    }

    void group(GroupingSets sets, List<Expr> having) {
        GroupingSets.Grouped groups = sets.apply(rows, pending(having));
        push(LogicalPlan.Filter.of(groups.table(), Lists.map(having, groups.toColumns())), groups.toColumns());
        grouped = true;
    }

    /** Adds the window functions, and then QUALIFY and DISTINCT ON. */
    void window() {
        if (!grouped && Exprs.any(pending(List.of()), Expr.Windowed.class::isInstance)) {
            lookUp();
        }
        addWindows();
        rows = LogicalPlan.Filter.of(rows, Exprs.conjuncts(Typing.and(qualify)));
        if (!distinctOn.isEmpty()) {
            Expr number = WindowBinder.windowed(
                    WindowFunction.rowNumber(binding.countType), distinctOn, order, binding.countType);
            qualify = List.of(Typing.compare(Operator.LESS_OR_EQUAL, number, Typing.literal(1)));
            addWindows();
            rows = new LogicalPlan.Filter(rows, qualify);
        }
    }

    private void lookUp() {
        Map<Expr, Expr> lookups = new HashMap<>();
        LogicalPlan listed = rows;
        for (Expr.Windowed windowed : Exprs.find(pending(List.of()), Expr.Windowed.class)) {
            Expr lookup = Plans.readsOutside(new LogicalPlan.Project(rows, List.of(windowed)))
                    ? null
                    : WindowLookups.of(windowed, rows);
            if (lookup != null) {
                Plans.sources(rows).forEach(binding.sources::copy);
                lookups.put(windowed, binding.repeat(lookup, at));
                // With no ORDER BY, people expect ranks in their order.
                listed = windowed.function().kind().isRank()
                                && windowed.partition().isEmpty()
                        ? new LogicalPlan.Sort(rows, windowed.order())
                        : listed;
            }
        }
        push(listed, expr -> Exprs.replace(expr, lookups::get));
    }

    /** Adds a window for each partition and order. One that another reads comes before that. */
    private void addWindows() {
        for (List<Expr.Windowed> ready = innermost(pending(List.of()));
                !ready.isEmpty();
                ready = innermost(pending(List.of()))) {
            Expr.Windowed first = ready.get(0);
            List<Expr.Windowed> alike = Lists.filter(
                    ready,
                    each -> each.partition().equals(first.partition())
                            && each.order().equals(first.order()));
            if (rows instanceof LogicalPlan.Window) {
                binding.rewrites("A second window");
            }
            LogicalPlan.Window window = new LogicalPlan.Window(
                    binding.newId(), rows, first.partition(), first.order(), Lists.map(alike, Expr.Windowed::function));
            push(
                    window,
                    expr -> Exprs.replace(
                            expr,
                            part -> part instanceof Expr.Windowed && alike.contains(part)
                                    ? window.column(alike.indexOf(part))
                                    : null));
        }
    }

    private static List<Expr.Windowed> innermost(List<Expr> exprs) {
        List<Expr.Windowed> found = new ArrayList<>();
        for (Expr.Windowed windowed : Exprs.find(exprs, Expr.Windowed.class)) {
            List<Expr.Windowed> inner = innermost(windowed.operands());
            found.addAll(inner.isEmpty() ? List.of(windowed) : inner);
        }
        return Lists.distinct(found);
    }

    BoundQuery finish(boolean distinct, BigInteger offset, @Nullable BigInteger limit) {
        LogicalPlan listed = distinct ? new LogicalPlan.Distinct(rows, Lists.map(outputs, Output::expr)) : rows;
        return new BoundQuery(
                LogicalPlan.Limit.of(LogicalPlan.Sort.of(listed, order), offset, limit), outputs, firstId);
    }

    private List<Expr> pending(List<Expr> having) {
        List<Expr> pending = new ArrayList<>(Lists.map(outputs, Output::expr));
        List.of(having, OrderKey.exprs(order), qualify, distinctOn).forEach(pending::addAll);
        return pending;
    }

    private void push(LogicalPlan node, UnaryOperator<Expr> toColumns) {
        rows = node;
        outputs = Lists.map(outputs, output -> {
            Expr expr = toColumns.apply(output.expr());
            binding.parameters.zones.exported(output.expr(), expr);
            return new Output(output.label(), expr);
        });
        qualify = Lists.map(qualify, toColumns);
        distinctOn = Lists.map(distinctOn, toColumns);
        order = OrderKey.map(order, toColumns);
    }
}
