package dev.leastwise.driver.expr;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.type.SqlType;
import org.jspecify.annotations.Nullable;

/** A cell whose value is put there from outside: a constant, or a value that is computed once and used twice. */
final class Held extends Cell {
    private boolean present;

    Held(SqlType type, @Nullable Object stored) {
        super(type);
        present = set(stored);
    }

    /** Evaluates {@code source} and keeps its value. Returns false if it is NULL. */
    boolean take(Cell source) {
        present = copy(source);
        return present;
    }

    @Override
    public boolean evaluate() {
        return present;
    }
}
