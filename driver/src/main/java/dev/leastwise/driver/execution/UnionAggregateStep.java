package dev.leastwise.driver.execution;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.aggregate.Aggregation;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Expr.Aggregate.Function;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * Aggregates a union of joins by aggregating each, and then the results. A partial result is a value with a weight. An
 * aggregate that has none, such as a median, gets each distinct value with its count.
 */
record UnionAggregateStep(LogicalPlan.Aggregate query) implements Step<MaterializedRows> {
    private static final Expr ONCE = Typing.literal(1L);

    @Override
    public Prepared<MaterializedRows> prepare(Context context) {
        List<Expr> partial = new ArrayList<>(query.keys());
        List<Expr> keys = new ArrayList<>(query.keys());
        List<Expr.Aggregate> merging = new ArrayList<>();
        List<Integer> weights = new ArrayList<>();
        UnaryOperator<Expr> column = expr -> {
            partial.add(expr);
            return expr instanceof Expr.Literal ? expr : new Expr.ColumnRef(0, partial.size() - 1, expr.type());
        };
        for (Expr.Aggregate aggregate : query.aggregates()) {
            Function function = aggregate.function();
            boolean hasPartial = !aggregate.distinct() && function.compareTo(Function.MAX) <= 0;
            Expr count = Expr.Aggregate.of(
                    Function.COUNT, hasPartial ? aggregate.operand() : Expr.Literal.TRUE, false, context.countType());
            keys.addAll(hasPartial ? List.of() : aggregate.operands());
            merging.add(
                    hasPartial
                            ? aggregate.map(operand -> column.apply(function == Function.COUNT ? count : aggregate))
                            : aggregate.map(column));
            weights.add(partial.size());
            partial.add(!hasPartial || function == Function.COUNT || function == Function.AVG ? count : ONCE);
        }
        RankedJoin join = (RankedJoin) query.input();
        Source partials = Source.Union.of(
                0,
                "",
                Lists.map(
                        Objects.requireNonNull(UnionStep.unionOf(join)).branches(),
                        branch -> aggregated(branch, keys, partial)));
        LogicalPlan.Aggregate merge = new LogicalPlan.Aggregate(
                partials, partials.columns().subList(0, query.keys().size()), merging);
        return new UnionStep(
                        new RankedJoin(List.of(partials), List.of()),
                        partials.columns(),
                        PhysicalPlanner.ALL_ROWS,
                        true)
                .prepare(context)
                .then(opened -> {
                    try (OpenRows rows = opened) {
                        return Aggregation.ofPartials(merge, weights, rows, context.memory());
                    }
                });
    }

    /** With a key, even a constant one, a branch without rows has no group, and so no weight is 0 by mistake. */
    private Project aggregated(Project branch, List<Expr> keys, List<Expr> partial) {
        Project rows = UnionStep.into(branch, (RankedJoin) query.input(), Lists.concat(keys, partial), true);
        List<Expr> varying = Exprs.largestParts(rows.outputs().subList(0, keys.size()), key -> true);
        List<Expr> outputs = rows.outputs().subList(keys.size(), rows.outputs().size());
        Source.Subquery groups = Source.Subquery.unnamed(
                0,
                new LogicalPlan.Aggregate(
                        rows.input(),
                        varying.isEmpty() ? List.of(Expr.Literal.TRUE) : varying,
                        List.copyOf(Exprs.find(outputs, Expr.Aggregate.class))));
        return new Project(new RankedJoin(List.of(groups), List.of()), Lists.map(outputs, groups.outward()));
    }
}
