package dev.leastwise.driver.execution.window;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.cursor.ForwardingCursor;
import dev.leastwise.driver.execution.cursor.NumberedCursor;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.WindowFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a window. Nothing is stored: a function looks at other rows through cursors of its own over the same sorted
 * input. So a rank or a neighbour costs a few jumps, however long the input is.
 */
public final class WindowRows {
    final LogicalPlan.Window window;
    final QueryMemory memory;
    private final List<Expr> columns;
    private final Supplier<OpenRows> input;
    private final List<RowCursor> opened = new ArrayList<>();
    private @Nullable NumberedCursor current;
    private @Nullable Runs partitions;
    private @Nullable Runs ties;

    private WindowRows(LogicalPlan.Window window, List<Expr> columns, Supplier<OpenRows> input, QueryMemory memory) {
        this.window = window;
        this.columns = columns;
        this.input = input;
        this.memory = memory;
    }

    /** Returns what the input must give for a window's own use. */
    public static List<Expr> reads(LogicalPlan.Window window) {
        boolean onlyNumbers = window.columns().stream().allMatch(window::isPosition);
        return onlyNumbers
                ? List.of()
                : Lists.filter(window.exprs(), expr -> !(expr instanceof Expr.Literal || expr instanceof Expr.Random));
    }

    /** Returns the rows with the input's {@code columns}, and then one for each function. Each call of {@code input} opens it anew. */
    public static OpenRows open(
            LogicalPlan.Window window, List<Expr> columns, Supplier<OpenRows> input, QueryMemory memory) {
        WindowRows rows = new WindowRows(window, columns, input, memory);
        OpenRows first = input.get();
        NumberedCursor current = new NumberedCursor(first.cursor());
        rows.current = current;
        return new OpenRows(
                        ForwardingCursor.onClose(current, () -> rows.opened.forEach(RowCursor::close)),
                        first.countIsCheap())
                .wrap(cursor -> {
                    for (WindowFunction function : window.functions()) {
                        boolean counts = function.kind().countsFromStart()
                                || (function.aggregate() != null
                                        && function.aggregate().function() == Expr.Aggregate.Function.COUNT);
                        if (counts && first.countIsCheap() && Plans.multipliesRows(window)) {
                            Object unused = Rebind.storedCount(cursor.count(), function.type());
                        }
                    }
                    return ForwardingCursor.withCells(
                            cursor,
                            Lists.concat(
                                    first.cells(columns.size()),
                                    Lists.map(window.functions(), function -> WindowCells.of(function, rows))));
                });
    }

    /** Returns the cursor that the caller moves. */
    NumberedCursor current() {
        return Objects.requireNonNull(current);
    }

    /** Opens one more cursor. */
    NumberedCursor probe() {
        RowCursor cursor = input.get().cursor();
        opened.add(cursor);
        return new NumberedCursor(cursor);
    }

    Cell cell(Expr expr, RowCursor cursor) {
        return Cells.compile(expr, part -> columns.contains(part) ? cursor.cell(columns.indexOf(part)) : null);
    }

    Runs partitions() {
        partitions = partitions != null ? partitions : runs(window.partition());
        return partitions;
    }

    /** Returns the ties around the current row. */
    Runs ties() {
        ties = ties != null ? ties : otherTies();
        return ties;
    }

    /** Returns ties for a caller that looks elsewhere, and would make {@link #ties} forget what they know. */
    Runs otherTies() {
        return runs(OrderKey.exprs(window.sortKeys()));
    }

    private Runs runs(List<Expr> keys) {
        NumberedCursor probe = probe();
        return new Runs(probe, Lists.map(keys, key -> cell(key, probe)), memory);
    }
}
