package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Source;
import java.math.BigInteger;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Stacks the later clauses of a SELECT on its rows. Where a node brings columns, they take the place of the keys,
 * aggregates and row numbers in what is still to come.
 */
final class ClauseStack {
    private final Binding binding;
    private LogicalPlan rows;
    private List<Output> outputs;
    private List<OrderKey> order;

    ClauseStack(Binding binding, LogicalPlan rows, List<Output> outputs, List<OrderKey> order) {
        this.binding = binding;
        this.rows = rows;
        this.outputs = outputs;
        this.order = order;
    }

    void group(List<Expr> keys, List<Expr> having) {
        List<Expr.Aggregate> aggregates = List.copyOf(Exprs.find(pending(having), Expr.Aggregate.class));
        Source.Subquery groups =
                Source.Subquery.unnamed(binding.newId(), new LogicalPlan.Aggregate(rows, keys, aggregates));
        UnaryOperator<Expr> outward = groups.outward();
        push(LogicalPlan.Filter.of(groups, Lists.map(having, outward)), outward);
    }

    /** Adds the window of ROW_NUMBER(), if there is one. All of those in one SELECT have the same order. */
    void number() {
        Iterator<Expr.RowNumber> numbers =
                Exprs.find(pending(List.of()), Expr.RowNumber.class).iterator();
        if (numbers.hasNext()) {
            Expr.RowNumber number = numbers.next();
            LogicalPlan.Window window = new LogicalPlan.Window(binding.newId(), rows, number.order(), number.type());
            push(
                    window,
                    expr -> Exprs.replace(expr, part -> part instanceof Expr.RowNumber ? window.rowNumber() : null));
        }
    }

    BoundQuery finish(boolean distinct, BigInteger offset, @Nullable BigInteger limit, int firstId) {
        LogicalPlan listed = distinct ? new LogicalPlan.Distinct(rows, Lists.map(outputs, Output::expr)) : rows;
        return new BoundQuery(
                LogicalPlan.Limit.of(LogicalPlan.Sort.of(listed, order), offset, limit), outputs, firstId);
    }

    private List<Expr> pending(List<Expr> having) {
        return Lists.concat(Lists.map(outputs, Output::expr), Lists.concat(having, OrderKey.exprs(order)));
    }

    private void push(LogicalPlan node, UnaryOperator<Expr> toColumns) {
        rows = node;
        outputs = Lists.map(outputs, output -> {
            Expr expr = toColumns.apply(output.expr());
            binding.parameters.zones.exported(output.expr(), expr);
            return new Output(output.label(), expr);
        });
        order = OrderKey.map(order, toColumns);
    }
}
