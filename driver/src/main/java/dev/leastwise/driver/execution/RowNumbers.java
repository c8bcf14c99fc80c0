package dev.leastwise.driver.execution;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.cursor.ForwardingCursor;
import dev.leastwise.driver.execution.cursor.NumberedCursor;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Selects;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Serves ROW_NUMBER() as the position in the window's order. */
final class RowNumbers {
    private RowNumbers() {}

    static OpenRows open(Select select, Expr.RowNumber rowNumber, boolean whole, Context context) {
        List<Expr> outputs = Selects.outputs(select);
        if (!keepsOrder(select, rowNumber) || (select.distinct() && !outputs.contains(rowNumber))) {
            Set<Expr> columns = new LinkedHashSet<>(outputs);
            columns.addAll(Selects.keys(select.order()));
            columns.removeIf(Expr.Random.class::isInstance);
            Select numbered = Selects.plain(select.sources(), select.where(), List.copyOf(columns));
            return Executor.INSTANCE.open(
                    Rewrites.over(numbered, select, List.of(), select.distinct()), whole, context);
        }
        List<Expr> inputs = new ArrayList<>();
        outputs.forEach(output -> collectInputs(output, inputs));
        Select ordered = Selects.ordered(select.sources(), select.where(), inputs, false, rowNumber.order());
        OpenRows rows = Executor.INSTANCE.open(ordered, whole, context);
        return rows.wrap(cursor -> {
            if (rows.countIsCheap() && Selects.multipliesRows(ordered)) {
                Object unused = Rebind.storedCount(cursor.count(), rowNumber.type());
            }
            NumberedCursor numbered = new NumberedCursor(cursor);
            List<Cell> cells = new ArrayList<>();
            for (Expr output : outputs) {
                cells.add(Cells.compile(output, part -> {
                    if (part instanceof Expr.RowNumber) {
                        return numbered.rowNumber(part.type());
                    }
                    return inputs.contains(part) ? cursor.cell(inputs.indexOf(part)) : null;
                }));
            }
            return ForwardingCursor.withCells(numbered, cells);
        });
    }

    /** Returns whether {@code select} lists its rows in the order in which they are numbered. */
    static boolean keepsOrder(Select select, Expr.RowNumber rowNumber) {
        List<OrderKey> order = select.order();
        return order.isEmpty()
                || (order.get(0).expr().equals(rowNumber) && !order.get(0).descending())
                || (order.size() <= rowNumber.order().size()
                        && order.equals(rowNumber.order().subList(0, order.size())));
    }

    /** Collects the largest parts of {@code expr} that do not depend on the position. */
    private static void collectInputs(Expr expr, List<Expr> inputs) {
        if (Exprs.find(List.of(expr), Expr.RowNumber.class).isEmpty()) {
            if (!(expr instanceof Expr.Literal)) {
                inputs.add(expr);
            }
        } else if (!(expr instanceof Expr.RowNumber)) {
            Exprs.operands(expr).forEach(operand -> collectInputs(operand, inputs));
        }
    }
}
