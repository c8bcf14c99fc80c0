package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.cursor.TableCursor;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.leaders.Leaders;
import dev.leastwise.engine.memory.Allocate;
import java.util.List;

/** The first answers of each group of a join, with the groups one after another. */
public final class LeadingRows {
    private LeadingRows() {}

    /** The row of each table in each answer. */
    private record Found(int[][] rows) {}

    /** Takes a join whose sort keys are scores, and the terms to group by. */
    public static Prepared<OpenRows> prepare(
            RankedJoin join,
            List<Expr> groupBy,
            LogicalPlan.Window.Leading leading,
            List<Expr> outputs,
            Context context) {
        // With no terms the join would be planned for its order, which is not wanted.
        List<Expr> terms =
                groupBy.isEmpty() ? List.of(Terms.rowIdOf(join.sources().get(0))) : groupBy;
        PlannedJoin.Named named = PlannedJoin.of(join, terms, outputs, context);
        EncodedJoin encoded = named.planned().encoded();
        Leaders.Counted counted = switch (leading.kind()) {
            case RANK -> Leaders.Counted.ANSWERS_WITH_TIES;
            case DENSE_RANK -> Leaders.Counted.TIES;
            default -> Leaders.Counted.ANSWERS;
        };
        Leaders leaders = Leaders.plan(
                encoded.query(),
                Lists.distinct(Lists.map(groupBy, encoded::variableOf)),
                leading.count(),
                counted,
                context.memory());
        Findings findings = context.admit(
                        named.findings(context).and(JoinWording.findings(leaders.obstacles(), encoded.labels(join))))
                .and(CorrelatedExists.findings(join.sources(), join.where(), outputs, context));
        return new Prepared<>(
                findings,
                () -> open(join, find(named.planned(), leaders, List.of(groupBy, leading), context), outputs, context));
    }

    private static int[][] find(PlannedJoin planned, Leaders leaders, Object what, Context context) {
        return context.cachedFrom(planned, what, Found.class, building -> {
                    building.countIndexBuilt();
                    int[][] rows = leaders.find(building.memory());
                    for (int slot = 0; slot < rows.length; slot++) {
                        int[] selection = planned.encoded().selections()[slot];
                        rows[slot] = selection == null
                                ? rows[slot]
                                : Allocate.gather(building.memory(), selection, rows[slot]);
                    }
                    return new Sized<>(new Found(rows), (long) Integer.BYTES * rows.length * rows[0].length);
                })
                .rows();
    }

    private static OpenRows open(RankedJoin join, int[][] rows, List<Expr> outputs, Context context) {
        int[] current = new int[1];
        ColumnCells reader = (type, column, slot) ->
                ColumnCells.at(new int[][] {rows[slot]}, current).of(type, column, 0);
        List<Cell> cells = LoadedColumns.load(join.sources(), join.where(), outputs, context)
                .compile(outputs, reader);
        return new OpenRows(new TableCursor(rows[0].length, current, cells), true);
    }
}
