package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.scan.Pass;
import dev.leastwise.driver.expr.batch.BatchView;
import dev.leastwise.driver.expr.batch.Numbers;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The groups and aggregates of those rows of one table that one thread meets. */
public final class PartialGroups implements Pass.Visitor {
    private final BatchView view;
    private final Work work;
    private final GroupTable table;
    private final GroupTable.Intake intake;
    private final @Nullable GroupMemo memo;
    private final @Nullable Numbers[] operands;
    private final GroupedBlock block = new GroupedBlock();
    private final Weight once = new Weight();

    /** The position of the first row of each group, which ascends. */
    private long[] firstRows = {};

    private int size;

    private PartialGroups(LogicalPlan.Aggregate query, BatchView view, Work work) {
        this.view = view;
        this.work = work;
        this.table = new GroupTable(query.keys(), work);
        this.intake = table.intake(Lists.map(query.keys(), view::cell), query.aggregates(), view::cell, work);
        this.memo = query.keys().isEmpty() ? null : new GroupMemo(view, query.keys(), work);
        this.operands = new Numbers[intake.operands.length];
        for (int i = 0; i < operands.length; i++) {
            Expr operand = intake.operands[i].expr();
            operands[i] = Numbers.canHold(operand.type()) ? Numbers.of(operand, view) : null;
        }
    }

    /**
     * Aggregates the rows of a pass. The result is the same on any number of threads.
     *
     * @param parallel whether to use several if the aggregates allow it, each of which may hold every group
     */
    public static MaterializedRows aggregate(LogicalPlan.Aggregate query, Pass pass, boolean parallel, Work work) {
        List<PartialGroups> parts = pass.run(
                view -> new PartialGroups(query, view, work),
                parallel && Accumulators.allMerge(query.aggregates()),
                work);
        return (parts.size() == 1 ? parts.get(0).table : merge(query, parts, work)).finish(query.aggregates());
    }

    @Override
    public void startBatch(int from, int to) {
        if (memo != null) {
            memo.prepare(from, to);
        }
    }

    @Override
    public void visit(int[] rows, int count, long origin) {
        if (memo != null) {

            memo.find(rows, count, block.groups, row -> groupOf(row, origin));
        }
        block.set(count, Math.max(1, size));
        for (int i = 0; i < operands.length; i++) {
            GroupTable.Operand operand = intake.operands[i];
            Numbers values = operands[i];
            if (values != null && operand.isMerging() && values.tryCompute(rows, count)) {
                for (Accumulator accumulator : operand.accumulators()) {
                    ((Accumulator.Merging) accumulator).addAll(block, values, operand.cell());
                }
            } else {
                addByRow(operand, rows, count);
            }
        }
    }

    private void addByRow(GroupTable.Operand operand, int[] rows, int count) {
        for (int i = 0; i < count; i++) {
            view.moveTo(rows[i]);
            operand.add(block.groups[i], once);
        }
    }

    private int groupOf(int row, long origin) {
        view.moveTo(row);
        int group = intake.group();
        if (group == size) {
            if (size == firstRows.length) {
                firstRows = Arrays.copyOf(firstRows, Allocate.growPast(work, size, size, Long.BYTES));
            }
            firstRows[size++] = origin + row;
        }
        return group;
    }

    /** Takes the groups in the order of their first rows, which is the order in which one thread would meet them. */
    private static GroupTable merge(LogicalPlan.Aggregate query, List<PartialGroups> parts, Work work) {
        GroupTable whole = new GroupTable(query.keys(), work);
        BatchView noRows = new BatchView(List.copyOf(Exprs.find(query.exprs(), Expr.ColumnRef.class)), List.of(), work);
        GroupTable.Intake totals = whole.intake(List.of(), query.aggregates(), noRows::cell, work);
        if (query.keys().isEmpty()) {
            parts.forEach(part -> totals.merge(0, part.intake, 0));
            return whole;
        }
        int[] next = new int[parts.size()];
        GroupTable.Intake[] keys = new GroupTable.Intake[parts.size()];
        Arrays.setAll(
                keys, part -> whole.intake(parts.get(part).table.keyCells(next, part), List.of(), noRows::cell, work));
        for (int part = earliest(parts, next); part >= 0; part = earliest(parts, next)) {
            if (next[part] % BatchView.BLOCK == 0) {
                work.checkpoint();
            }
            totals.merge(keys[part].group(), parts.get(part).intake, next[part]++);
        }
        return whole;
    }

    private static int earliest(List<PartialGroups> parts, int[] next) {
        int earliest = -1;
        long position = Long.MAX_VALUE;
        for (int i = 0; i < next.length; i++) {
            PartialGroups part = parts.get(i);
            if (next[i] < part.size && part.firstRows[next[i]] < position) {
                earliest = i;
                position = part.firstRows[next[i]];
            }
        }
        return earliest;
    }
}
