package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.type.SqlType;

/** A cell that has whatever value was put in it. */
final class Slot extends Cell {
    private boolean present = true;

    Slot(SqlType type) {
        super(type);
    }

    /** Takes the value of another cell, and returns false if it is NULL. */
    boolean take(Cell other) {
        present = copy(other);
        return present;
    }

    @Override
    public boolean evaluate() {
        return present;
    }
}
