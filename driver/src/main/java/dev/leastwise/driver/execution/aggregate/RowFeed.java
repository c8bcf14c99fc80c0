package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.ranked.CorrelatedExists;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.execution.ranked.PlannedJoin;
import dev.leastwise.driver.plan.Equality;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Serves groups and operands that all lie in one table: each of its rows is taken once, weighted by the number of
 * answers that it is part of.
 *
 * @param slot the place of that table in the join
 */
record RowFeed(RankedJoin join, List<Expr> groupBy, int slot) implements Feed {

    private static final int BYTES_PER_WEIGHT = 12;

    private static final int BYTES_PER_WIDE_WEIGHT = 80;

    /** Returns the feed of one table, or null if a group key cannot be read from it. */
    static @Nullable RowFeed of(RankedJoin join, List<Expr> groupBy, int source) {
        List<Expr> keys = new ArrayList<>();
        for (Expr key : groupBy) {
            // Equal doubles may differ in the sign of zero, which a function of them can show.
            Expr moved = Exprs.replace(
                    key,
                    part -> part instanceof Expr.ColumnRef column && (part.equals(key) || !Terms.isDouble(part))
                            ? Equality.equalColumn(column, source, join.where())
                            : null);
            if (!Terms.isConstant(moved) && !(Terms.isTerm(moved) && Terms.sourceOf(moved) == source)) {
                return null;
            }
            keys.add(moved);
        }
        return new RowFeed(join, keys, Lists.map(join.sources(), Source::id).indexOf(source));
    }

    @Override
    public @Nullable Prepared<Consumer<GroupTable>> prepare(List<Expr.Aggregate> aggregates, Context context) {
        List<Expr> read = new LogicalPlan.Aggregate(join, groupBy, aggregates).exprs();
        PlannedJoin.Named planned = PlannedJoin.of(join, List.of(), read, context);
        Prepared<Tally> weights = Summaries.of(
                planned,
                slot,
                Tally.class,
                (query, budget) -> Engine.participation(query, slot, budget)
                        .map(tally -> new Sized<>(
                                tally,
                                (long) tally.size() * (tally.wide() ? BYTES_PER_WIDE_WEIGHT : BYTES_PER_WEIGHT))),
                context);
        if (weights == null) {
            return null;
        }
        Findings subqueries = CorrelatedExists.findings(join.sources(), join.where(), read, context);
        return weights.after(subqueries).then(tally -> groups -> {
            LoadedColumns loaded = LoadedColumns.load(join.sources(), join.where(), read, context);
            int[] current = new int[join.sources().size()];
            ColumnCells reader = ColumnCells.at(planned.planned().encoded().selections(), current);
            GroupTable.Intake intake = groups.intake(
                    loaded.compile(groupBy, reader),
                    aggregates,
                    operand -> loaded.compile(List.of(operand), reader).get(0),
                    context.memory());
            Weight weight = new Weight();
            for (int i = 0; i < tally.size(); i++) {
                if (i % Parallel.CHUNK == 0) {
                    context.memory().checkpoint();
                }
                current[slot] = tally.value(i);
                intake.add(intake.group(), weight.set(tally, i));
            }
        });
    }
}
