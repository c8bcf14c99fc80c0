package dev.leastwise.driver.rows;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;

/** The engine's answers as rows. A cell is fetched from its column only when it is asked for. */
public final class AnswerCursor implements RowCursor {
    private final Answers answers;
    private final Cursor cursor;
    private final Budget budget;
    private final List<Cell> cells;

    /** Takes a function that makes the cells, given the array in which each move leaves the row of every atom. */
    public AnswerCursor(Answers answers, Budget budget, Function<int[], List<Cell>> cells) {
        this.answers = answers;
        this.cursor = answers.cursor(budget);
        this.budget = budget;
        this.cells = cells.apply(cursor.rows());
    }

    @Override
    public BigInteger count() {
        return answers.count(budget);
    }

    @Override
    public boolean seek(long position) {
        return cursor.seek(position);
    }

    @Override
    public boolean seek(BigInteger position) {
        return cursor.seek(position);
    }

    @Override
    public boolean next() {
        return cursor.next();
    }

    @Override
    public boolean previous() {
        return cursor.previous();
    }

    @Override
    public Cell cell(int column) {
        return cells.get(column);
    }

    @Override
    public void close() {}
}
