package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.execution.encode.TupleTable;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.util.List;

/** Numbers the distinct pairs of a group and a value, from 0 in order of appearance. */
final class Pairs {
    private final Budget budget;
    private final Slot groupCell = new Slot(SqlType.INTEGER);
    private final Slot valueCell;
    private final TupleTable table = new TupleTable(2);
    private final TupleTable.Probe probe;

    Pairs(SqlType type, Budget budget) {
        this.budget = budget;
        this.valueCell = new Slot(type);
        this.probe = table.probe(List.of(groupCell, valueCell));
    }

    /** Returns the number of the pair, given a cell that has just evaluated to a value. */
    int add(int group, Cell value) {
        groupCell.whole = group;
        valueCell.whole = value.whole;
        valueCell.real = value.real;
        valueCell.object = value.object;
        return probe.add(budget);
    }

    /** Returns the value that was last added, without evaluating its cell again. */
    Cell lastValue() {
        return valueCell;
    }

    int size() {
        return table.size();
    }
}
