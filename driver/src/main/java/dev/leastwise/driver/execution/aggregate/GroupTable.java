package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.ColumnBuilder;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.encode.TupleTable;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The groups of an aggregation in order of appearance, and where each aggregate gets its value for a group. */
public final class GroupTable {
    private final Work work;
    private final TupleTable groups;
    private final List<ColumnBuilder> keys = new ArrayList<>();
    private final Map<Expr.Aggregate, Supplier<Column>> outcomes = new LinkedHashMap<>();
    private final Map<Expr.Aggregate, Column> settled = new HashMap<>();

    /** Gives one aggregate of each group, in stored form. */
    interface Outcome {
        @Nullable
        Object of(int group);
    }

    GroupTable(List<Expr> groupBy, Work work) {
        this.work = work;
        this.groups = TupleTable.forNumbering(groupBy.size());
        for (Expr key : groupBy) {
            keys.add(new ColumnBuilder(key.type(), 0, work));
        }
    }

    void define(Expr.Aggregate aggregate, Outcome outcome) {
        outcomes.put(aggregate, () -> column(aggregate.type(), outcome));
    }

    private Column column(SqlType type, Outcome outcome) {
        ColumnBuilder column = new ColumnBuilder(type, groupCount(), work);
        for (int group = 0; group < groupCount(); group++) {
            work.checkpoint();
            column.addStored(outcome.of(group));
        }
        return column.build();
    }

    private Column column(Expr.Aggregate aggregate, Accumulator accumulator) {
        Column all = accumulator.results(groupCount(), aggregate, work);
        return all != null ? all : column(aggregate.type(), group -> accumulator.result(group, aggregate));
    }

    /**
     * Returns the way in for the rows of some cursor.
     *
     * @param cells gives the cell of each aggregate's operand
     * @param scratch pays for what is needed only until the aggregates are settled
     */
    Intake intake(List<Cell> keyCells, List<Expr.Aggregate> aggregates, Function<Expr, Cell> cells, Work scratch) {
        Map<Expr, List<Expr.Aggregate>> byOperand = new LinkedHashMap<>();
        for (Expr.Aggregate aggregate : aggregates) {
            byOperand
                    .computeIfAbsent(aggregate.operand(), operand -> new ArrayList<>())
                    .add(aggregate);
        }
        List<Operand> operands = new ArrayList<>();
        byOperand.forEach((operand, users) -> {
            List<Accumulator> accumulators = Accumulators.of(users, cells, scratch);
            for (int i = 0; i < users.size(); i++) {
                Accumulator accumulator = accumulators.get(i);
                Expr.Aggregate aggregate = users.get(i);
                outcomes.put(aggregate, () -> column(aggregate, accumulator));
            }
            operands.add(new Operand(
                    operand, cells.apply(operand), Lists.distinct(accumulators).toArray(Accumulator[]::new)));
        });
        return new Intake(keyCells, operands.toArray(Operand[]::new));
    }

    /** Returns cells that read the keys of group {@code at[slot]}. No group is added afterwards. */
    List<Cell> keyCells(int[] at, int slot) {
        return Lists.map(keys, key -> key.build().cell(at, slot));
    }

    record Operand(Expr expr, Cell cell, Accumulator[] accumulators) {
        void add(int group, Weight weight) {
            if (cell.evaluate()) {
                for (Accumulator accumulator : accumulators) {
                    accumulator.add(group, cell, weight);
                }
            }
        }

        boolean isMerging() {
            for (Accumulator accumulator : accumulators) {
                if (!(accumulator instanceof Accumulator.Merging)) {
                    return false;
                }
            }
            return true;
        }
    }

    /** Adds rows, each as its cells stand at the time. */
    final class Intake {
        private final List<Cell> keyCells;
        private final TupleTable.Probe probe;
        final Operand[] operands;

        private Intake(List<Cell> keyCells, Operand[] operands) {
            this.keyCells = keyCells;
            this.probe = groups.probe(keyCells);
            this.operands = operands;
        }

        /** Returns the group of the current row, which is made if it is new. */
        int group() {
            if (keys.isEmpty()) {
                return 0;
            }
            int group = probe.add(work);
            if (group == keys.get(0).size()) {
                for (int i = 0; i < keys.size(); i++) {
                    keys.get(i).add(keyCells.get(i));
                }
            }
            return group;
        }

        void add(int group, Weight weight) {
            for (Operand operand : operands) {
                operand.add(group, weight);
            }
        }

        /** Adds a group of another intake of the same aggregates, all of which merge. */
        void merge(int group, Intake other, int otherGroup) {
            for (int i = 0; i < operands.length; i++) {
                Accumulator[] own = operands[i].accumulators();
                for (int j = 0; j < own.length; j++) {
                    ((Accumulator.Merging) own[j])
                            .merge(
                                    group,
                                    (Accumulator.Merging) other.operands[i].accumulators()[j],
                                    otherGroup);
                }
            }
        }
    }

    /** Stores the values of the aggregates defined so far, and lets go of their sources. Every group is known by now. */
    void settle() {
        outcomes.forEach((aggregate, column) -> settled.put(aggregate, column.get()));
        outcomes.clear();
    }

    /** With no keys there is one group, even of no rows. */
    private int groupCount() {
        return keys.isEmpty() ? 1 : groups.size();
    }

    /** Returns the keys and then the aggregates. */
    MaterializedRows finish(List<Expr.Aggregate> aggregates) {
        settle();
        List<Column> columns = new ArrayList<>();
        keys.forEach(key -> columns.add(key.build()));
        aggregates.forEach(aggregate -> columns.add(Objects.requireNonNull(settled.get(aggregate))));
        return new MaterializedRows(groupCount(), columns);
    }
}
