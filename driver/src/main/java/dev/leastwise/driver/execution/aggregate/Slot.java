package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.type.SqlType;

/** A cell that has whatever value was put in it. */
final class Slot extends Cell {
    Slot(SqlType type) {
        super(type);
    }

    @Override
    public boolean evaluate() {
        return true;
    }
}
