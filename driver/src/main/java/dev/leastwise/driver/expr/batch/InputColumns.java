package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.engine.Budget;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The columns that an expression reads, found once on the calling thread so that workers need not ask again. */
final class InputColumns {
    private final IdentityHashMap<Expr, Column> columns = new IdentityHashMap<>();

    InputColumns(Expr expr, Function<Expr, @Nullable Column> supplier) {
        collect(expr, supplier);
    }

    private void collect(Expr expr, Function<Expr, @Nullable Column> supplier) {
        Column column = supplier.apply(expr);
        if (column != null) {
            columns.put(expr, column);
        } else {
            for (Expr operand : expr.operands()) {
                collect(operand, supplier);
            }
        }
    }

    /** Returns the column that stands for a subtree, if one does. */
    @Nullable
    Column column(Expr subtree) {
        return columns.get(subtree);
    }

    /** Returns the dictionary whose entry alone decides the expression, if there is one. */
    Column.@Nullable Dictionary soleDictionary() {
        Set<Column> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
        distinct.addAll(columns.values());
        return distinct.size() == 1 && distinct.iterator().next() instanceof Column.Dictionary only ? only : null;
    }

    /** Compiles the expression for one thread. */
    Evaluator evaluator(Expr expr, Budget budget) {
        int[] position = new int[1];
        Cell cell = Cells.compile(expr, subtree -> {
            Column column = columns.get(subtree);
            return column == null ? null : column.cell(position, 0);
        });
        return new Evaluator(cell, position, budget);
    }

    /** A cell that can be pointed at any row. */
    static final class Evaluator {
        /** Few enough for an expression of 10,000 terms. */
        private static final int ROWS_PER_CHECKPOINT = 1024;

        private final Cell cell;
        private final int[] position;
        private final Budget budget;
        private int visits;

        private Evaluator(Cell cell, int[] position, Budget budget) {
            this.cell = cell;
            this.position = position;
            this.budget = budget;
        }

        /** Returns the cell, not yet evaluated. */
        Cell at(int row) {
            if (++visits % ROWS_PER_CHECKPOINT == 0) {
                budget.checkpoint();
            }
            position[0] = row;
            return cell;
        }

        boolean holds(int row) {
            return at(row).evaluate() && cell.whole != 0;
        }
    }
}
