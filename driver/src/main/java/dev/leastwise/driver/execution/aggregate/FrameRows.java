package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.execution.cursor.NumberedCursor;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigInteger;
import java.util.function.Consumer;

/** The values that a {@link FrameAggregate} reads. */
record FrameRows(NumberedCursor cursor, Cell value, Budget budget, Weight once) {
    FrameRows(NumberedCursor cursor, Cell value, Budget budget) {
        this(cursor, value, budget, new Weight());
    }

    /** Evaluates the value at a position that has a row, and returns false if it is NULL. */
    boolean read(BigInteger position) {
        if (position.intValue() % Parallel.CHUNK == 0) {
            budget.checkpoint();
        }
        return cursor.moveTo(position) && value.evaluate();
    }

    /** Visits the values other than NULL from one position up to another. */
    void forEach(BigInteger from, BigInteger to, Consumer<Cell> visitor) {
        budget.checkpoint();
        for (BigInteger position = from; position.compareTo(to) < 0; position = position.add(BigInteger.ONE)) {
            if (read(position)) {
                visitor.accept(value);
            }
        }
    }
}
