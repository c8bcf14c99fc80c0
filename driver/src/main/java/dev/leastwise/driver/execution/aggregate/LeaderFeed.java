package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.ranked.LeadingRows;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.plan.WindowFunction;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Serves the aggregates that take the first value in one order, from the first answer of each group. So several of them
 * describe the same answer.
 *
 * @param join in that order
 */
record LeaderFeed(RankedJoin join, List<Expr> groupBy) implements Feed {
    /** Returns null unless the aggregate is one of those, and an index can give its order. */
    static @Nullable LeaderFeed of(RankedJoin join, List<Expr> groupBy, Expr.Aggregate aggregate) {
        boolean picks = aggregate.function() == Expr.Aggregate.Function.ARG_EXTREME
                || aggregate.function() == Expr.Aggregate.Function.ANY_VALUE;
        return picks
                        && groupBy.stream().allMatch(key -> Terms.isTerm(key) || Terms.isConstant(key))
                        && aggregate.order().stream().allMatch(key -> ScoreTerms.of(key.expr()) != null)
                ? new LeaderFeed(join.withOrder(aggregate.order()), groupBy)
                : null;
    }

    @Override
    public @Nullable Prepared<Consumer<GroupTable>> prepare(List<Expr.Aggregate> aggregates, Context context) {
        List<Expr> columns = new LogicalPlan.Aggregate(join, groupBy, aggregates).exprs();
        Prepared<OpenRows> leaders = Failure.unlessAValueFails(() -> leaders(join, columns, context));
        return leaders == null
                ? null
                : new Prepared<>(
                        leaders.findings(), () -> groups -> feed(leaders, aggregates, columns, groups, context));
    }

    private Prepared<OpenRows> leaders(RankedJoin rows, List<Expr> columns, Context context) {
        return LeadingRows.prepare(
                rows,
                Lists.filter(groupBy, Terms::isTerm),
                new LogicalPlan.Window.Leading(WindowFunction.Kind.ROW_NUMBER, 1),
                columns,
                context);
    }

    /** NULLs are skipped. So if some first answer has one, the first among the answers that have a value are fed too. */
    private void feed(
            Prepared<OpenRows> leaders,
            List<Expr.Aggregate> aggregates,
            List<Expr> columns,
            GroupTable groups,
            Context context) {
        List<Slot> row = Lists.map(columns, column -> new Slot(column.type()));
        GroupTable.Intake intake = groups.intake(
                List.copyOf(row.subList(0, groupBy.size())),
                aggregates,
                operand -> row.get(columns.indexOf(operand)),
                context.memory());
        BitSet hasNull = feed(leaders, row, intake, context);
        for (Expr operand : Lists.distinct(Lists.map(aggregates, Expr.Aggregate::operand))) {
            if (hasNull.get(columns.indexOf(operand))) {
                Prepared<OpenRows> others = leaders(
                        join.withWhere(Lists.concat(join.where(), List.of(Typing.not(Typing.isNull(operand))))),
                        columns,
                        context);
                context.admit(others.findings());
                feed(others, row, intake, context);
            }
        }
    }

    /** Returns the columns in which some row is NULL. */
    private static BitSet feed(Prepared<OpenRows> prepared, List<Slot> row, GroupTable.Intake intake, Context context) {
        BitSet hasNull = new BitSet();
        try (OpenRows rows = prepared.run()) {
            List<Cell> cells = rows.cells(row.size());
            Weight once = new Weight();
            rows.forEach(context.memory(), () -> {
                for (int i = 0; i < cells.size(); i++) {
                    if (!row.get(i).take(cells.get(i))) {
                        hasNull.set(i);
                    }
                }
                intake.add(intake.group(), once);
            });
        }
        return hasNull;
    }
}
