package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.cursor.ForwardingCursor;
import dev.leastwise.driver.execution.cursor.TableCursor;
import dev.leastwise.driver.execution.ranked.CorrelatedExists;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Source;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An unsorted look at one table in memory, in the order of its rows.
 *
 * @param fallback reads the same rows from the files, if they are not worth loading or do not fit; null if there is none
 */
record TableStep(
        Source source,
        List<Expr> where,
        List<Expr> outputs,
        @Nullable StreamStep fallback) implements Step<OpenRows> {
    /** The same rows as whole columns, which are computed in bulk. */
    record Whole(Source source, List<Expr> where, List<Expr> outputs) implements Step<MaterializedRows> {
        @Override
        public Prepared<MaterializedRows> prepare(Context context) {
            List<Expr> read = Lists.concat(outputs, where);
            return new Prepared<>(CorrelatedExists.findings(List.of(source), where, read, context), () -> {
                LoadedColumns loaded = LoadedColumns.load(List.of(source), where, read, context);
                int rowCount = loaded.rowCount(source, context);
                int[] rows = loaded.filter(source, null, where, context);
                return new MaterializedRows(
                        rows == null ? rowCount : rows.length,
                        Lists.map(outputs, output -> loaded.gather(output, rowCount, rows, context.memory())));
            });
        }
    }

    /** The rows that pass a filter; null for all. */
    private record Passing(int @Nullable [] rows, int count) {}

    @Override
    public Prepared<OpenRows> prepare(Context context) {
        if (fallback == null) {
            Findings findings =
                    CorrelatedExists.findings(List.of(source), where, Lists.concat(outputs, where), context);
            return new Prepared<>(findings, () -> open(context));
        }
        return fallback.isWorthLoading(context)
                ? new Prepared<>(Findings.NONE, () -> openIfItFits(fallback, context))
                : fallback.prepare(context);
    }

    private OpenRows openIfItFits(StreamStep stream, Context context) {
        QueryMemory attempt = context.memory().child();
        try {
            return open(context.in(attempt)).wrap(cursor -> ForwardingCursor.onClose(cursor, attempt::close));
        } catch (RuntimeException | Error e) {
            attempt.close();
            if (!(e instanceof Failure failure && failure.state() == SqlState.OUT_OF_MEMORY)) {
                throw e;
            }
        }
        return stream.prepare(context).run();
    }

    private OpenRows open(Context context) {
        LoadedColumns loaded = LoadedColumns.load(List.of(source), where, Lists.concat(outputs, where), context);
        Passing passing = where.isEmpty()
                ? new Passing(null, loaded.rowCount(source, context))
                : context.cached(new CacheKey<>(Passing.class, source, where), building -> {
                    int[] rows = loaded.filter(source, null, where, building);
                    return rows == null
                            ? new Sized<>(new Passing(null, loaded.rowCount(source, building)), 0)
                            : new Sized<>(new Passing(rows, rows.length), (long) Integer.BYTES * rows.length);
                });
        int[] current = new int[1];
        List<Cell> cells = loaded.compile(outputs, ColumnCells.at(new int[][] {passing.rows()}, current));
        return new OpenRows(new TableCursor(passing.count(), current, cells), true);
    }
}
