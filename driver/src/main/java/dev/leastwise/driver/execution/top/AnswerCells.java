package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.plan.Expr;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Compiles expressions over the answers of a join.
 *
 * @param selections for each table, the rows that an answer numbers, or null for all
 */
public record AnswerCells(LoadedColumns loaded, int[] @Nullable [] selections) {
    int[] newAnswer() {
        return new int[selections.length];
    }

    /** Returns cells that read whichever answer is in the array. */
    List<Cell> at(int[] answer, List<Expr> exprs) {
        return loaded.compile(exprs, ColumnCells.at(selections, answer));
    }
}
