package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.context.SourceLoader;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.cursor.FilteredCursor;
import dev.leastwise.driver.execution.cursor.ForwardingCursor;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.execution.cursor.StreamCursor;
import dev.leastwise.driver.execution.cursor.TableCursor;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Serves an unsorted look at one table, in the order of its files: from memory, or as a stream if it is large. */
final class SingleTable {
    /** Files up to this size are loaded even for a glance, since the next query will find them in the cache. */
    private static final long LARGEST_LOADED_FOR_A_GLANCE = 8 << 20;

    private SingleTable() {}

    /** The cache key of the rows that pass a filter. */
    private record Filter(Source source, List<Expr> where) {}

    /** The rows that pass a filter; null for all. */
    private record Passing(int @Nullable [] rows, int count) {}

    /** Opens a query with no FROM. */
    static OpenRows openNone(Select select, Context context) {
        OpenRows one = new OpenRows(new TableCursor(1, new int[1], List.of()), true);
        return filterAndProject(one, Expr.ColumnRef::column, select.where(), Selects.outputs(select), context);
    }

    /**
     * Opens a query over one source, with no order.
     *
     * @param whole whether the caller will visit or count every row
     */
    static OpenRows open(Select select, boolean whole, Context context) {
        List<Expr> exprs = Selects.exprs(select);
        if (!(select.sources().get(0) instanceof Source.Stored stored)
                || !Exprs.find(exprs, Expr.Exists.class).isEmpty()) {
            return inMemory(select, context);
        }
        int[] columns = SourceLoader.columnNumbers(Exprs.find(exprs, Expr.ColumnRef.class));
        long worthLoading = whole ? context.memory().memoryLimit() : LARGEST_LOADED_FOR_A_GLANCE;
        if (columns.length > 0
                && (stored.table().fileBytes() <= worthLoading
                        || SourceLoader.isLoaded(stored.table(), columns, context))) {
            QueryMemory attempt = context.memory().child();
            try {
                return inMemory(select, context.in(attempt))
                        .wrap(cursor -> ForwardingCursor.onClose(cursor, attempt::close));
            } catch (RuntimeException | Error e) {
                attempt.close();
                if (!(e instanceof Failure failure && failure.state() == SqlState.OUT_OF_MEMORY)) {
                    throw e;
                }
            }
        }
        return streamed(select, stored, columns, whole, context);
    }

    private static OpenRows inMemory(Select select, Context context) {
        Source source = select.sources().get(0);
        Wrappers.reportStored(select.sources(), context);
        LoadedColumns inputs = LoadedColumns.load(select.sources(), select.where(), Selects.exprs(select), context);
        Passing passing = select.where().isEmpty()
                ? new Passing(null, inputs.rowCount(source, context))
                : context.cached(new Filter(source, select.where()), Passing.class, building -> {
                    int[] rows = inputs.filter(source, select.where(), building);
                    return rows == null
                            ? new Sized<>(new Passing(null, inputs.rowCount(source, building)), 0)
                            : new Sized<>(new Passing(rows, rows.length), (long) Integer.BYTES * rows.length);
                });
        int[] current = new int[1];
        List<Cell> cells =
                inputs.compile(Selects.outputs(select), ColumnCells.at(new int[][] {passing.rows()}, current));
        return new OpenRows(new TableCursor(passing.count(), current, cells), true);
    }

    private static OpenRows streamed(
            Select select, Source.Stored source, int[] columns, boolean whole, Context context) {
        Table table = source.table();
        if (columns.length > 0 && (whole || castsConstant(select.where()))) {
            boolean unused = table.settle(context.memory());
        }
        List<Field> fields = table.fields(context.memory());
        List<SqlType> types = new ArrayList<>();
        for (int column : columns) {
            types.add(source.fields().get(column).type());
            if (!fields.get(column).type().equals(source.fields().get(column).type())) {
                throw Rebind.forWiderColumn();
            }
        }
        context.report().add(new Note.Streamed());
        return filterAndProject(
                new OpenRows(new StreamCursor(table, columns, types, context.memory()), false),
                ref -> Arrays.binarySearch(columns, ref.column()),
                select.where(),
                Selects.outputs(select),
                context);
    }

    /** A constant is left uncast only if it does not fit a column's type, which may mean that the sample misled. */
    private static boolean castsConstant(List<Expr> where) {
        return Exprs.find(where, Expr.Cast.class).stream().anyMatch(cast -> cast.operand() instanceof Expr.Literal);
    }

    /**
     * Filters rows one at a time, and computes the outputs from them.
     *
     * @param columnOf gives the column of {@code rows} that a reference reads
     */
    static OpenRows filterAndProject(
            OpenRows rows,
            ToIntFunction<Expr.ColumnRef> columnOf,
            List<Expr> where,
            List<Expr> outputs,
            Context context) {
        OpenRows result = rows.wrap(cursor -> {
            Function<Expr, @Nullable Cell> inputs =
                    part -> part instanceof Expr.ColumnRef ref ? cursor.cell(columnOf.applyAsInt(ref)) : null;
            List<Cell> cells = new ArrayList<>();
            for (Expr output : outputs) {
                cells.add(Cells.compile(output, inputs));
            }
            RowCursor passing = where.isEmpty()
                    ? cursor
                    : new FilteredCursor(cursor, Cells.compile(Typing.and(where), inputs), context.memory());
            return ForwardingCursor.withCells(passing, cells);
        });
        return new OpenRows(result.cursor(), rows.countIsCheap() && where.isEmpty());
    }
}
