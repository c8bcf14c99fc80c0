package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.ColumnBuilder;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.engine.Budget;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** The result of a subquery, stored. */
public record MaterializedRows(int rowCount, List<Column> columns) {
    /** Stores rows. If their number is known, too many are refused before the first is read. */
    public static MaterializedRows collect(OpenRows rows, int columnCount, Budget budget) {
        List<Cell> cells = rows.cells(columnCount);
        int expected = 0;
        if (rows.countIsCheap()) {
            BigInteger count = rows.cursor().count();
            long bytes = (long) (count.doubleValue() * columnCount * (Long.BYTES + 1));
            budget.reserve(bytes);
            budget.release(bytes);
            expected = Limits.checkRows((long) count.doubleValue(), "A subquery");
        }
        List<ColumnBuilder> builders = new ArrayList<>();
        for (Cell cell : cells) {
            builders.add(new ColumnBuilder(cell.type, expected, budget));
        }
        long[] rowCount = {0};
        rows.forEach(budget, () -> {
            rowCount[0]++;
            for (int i = 0; i < columnCount; i++) {
                builders.get(i).add(cells.get(i));
            }
        });
        return new MaterializedRows(
                Limits.checkRows(rowCount[0], "A subquery"),
                builders.stream().map(ColumnBuilder::build).toList());
    }

    public long bytes() {
        return columns.stream().mapToLong(Column::bytes).sum();
    }
}
