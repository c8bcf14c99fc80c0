package dev.leastwise.driver.execution;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Evidence;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.FilteredCursor;
import dev.leastwise.driver.execution.cursor.ForwardingCursor;
import dev.leastwise.driver.execution.cursor.ListCursor;
import dev.leastwise.driver.execution.cursor.PermutedCursor;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.execution.cursor.SliceCursor;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** The steps that need no table: each wraps the cursor of another, or has its rows at hand. */
sealed interface RowStep extends Step<OpenRows> {
    /** No rows, or one without columns. */
    record Constant(List<SqlType> types, int rowCount) implements RowStep {
        @Override
        public Prepared<OpenRows> prepare(Context context) {
            return new Prepared<>(
                    Findings.NONE,
                    () -> new OpenRows(new ListCursor(types, Collections.nCopies(rowCount, new Object[0])), true));
        }
    }

    /** A subquery, which is judged by its own rows even while the query around it is tried on made-up ones. */
    record Independent(Project query, Step<OpenRows> step) implements RowStep {
        static Independent of(Project query, boolean whole) {
            return new Independent(query, PhysicalPlanner.rows(query, whole));
        }

        @Override
        public Prepared<OpenRows> prepare(Context context) {
            Context real = context.with(Evidence.REAL_ROWS);
            return context.purpose().runs()
                    ? step.prepare(real)
                    : new Prepared<>(
                            real.findingsOf(
                                    query, preparing -> step.prepare(preparing).findings()),
                            () -> step.prepare(context.running()).run());
        }
    }

    /** The rows at some positions: LIMIT and OFFSET, or a filter on a row number. */
    record Slice(Step<OpenRows> input, List<Span> spans) implements RowStep {
        @Override
        public Prepared<OpenRows> prepare(Context context) {
            return input.prepare(context).then(rows -> rows.wrap(cursor -> new SliceCursor(cursor, spans)));
        }
    }

    /**
     * The rows at positions that are found by looking at some.
     *
     * @param ifAValueFails for when the input fails on a value, which may be in a row that is not kept
     */
    record Seek(Step<OpenRows> input, Function<RowCursor, List<Span>> search, Supplier<Step<OpenRows>> ifAValueFails)
            implements RowStep {
        @Override
        public Prepared<OpenRows> prepare(Context context) {
            Prepared<OpenRows> all = Failure.unlessAValueFails(() -> input.prepare(context));
            return all == null
                    ? ifAValueFails.get().prepare(context)
                    : all.then(rows -> rows.wrap(cursor -> new SliceCursor(cursor, search.apply(cursor))));
        }
    }

    record Reverse(Step<OpenRows> input) implements RowStep {
        @Override
        public Prepared<OpenRows> prepare(Context context) {
            return input.prepare(context).then(rows -> rows.wrap(PermutedCursor::reversed));
        }
    }

    record Shuffled(Step<OpenRows> input, long seed) implements RowStep {
        @Override
        public Prepared<OpenRows> prepare(Context context) {
            return input.prepare(context).then(rows -> rows.wrap(cursor -> PermutedCursor.shuffled(cursor, seed)));
        }
    }

    /**
     * Filters rows one at a time, and computes the outputs from them.
     *
     * @param columns what each column of the input stands for
     */
    record Compute(Step<OpenRows> input, List<Expr> columns, List<Expr> where, List<Expr> outputs) implements RowStep {
        @Override
        public Prepared<OpenRows> prepare(Context context) {
            return input.prepare(context).then(rows -> apply(rows, columns, where, outputs, context.memory()));
        }

        static OpenRows apply(OpenRows rows, List<Expr> columns, List<Expr> where, List<Expr> outputs, Budget budget) {
            Map<Expr, Integer> places = new HashMap<>();
            for (int i = 0; i < columns.size(); i++) {
                places.put(columns.get(i), i);
            }
            Function<Expr, Cell> compile = expr -> Cells.compile(expr, part -> {
                Integer place = places.get(part);
                return place == null ? null : rows.cursor().cell(place);
            });
            OpenRows computed = rows.wrap(cursor -> ForwardingCursor.withCells(
                    where.isEmpty() ? cursor : new FilteredCursor(cursor, compile.apply(Typing.and(where)), budget),
                    Lists.map(outputs, compile)));
            return new OpenRows(computed.cursor(), rows.countIsCheap() && where.isEmpty());
        }
    }
}
