package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.context.SourceLoader;
import dev.leastwise.driver.execution.cursor.StreamCursor;
import dev.leastwise.driver.execution.scan.FilteredBatches;
import dev.leastwise.driver.execution.scan.ScannedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.type.SqlType;
import java.util.List;

/**
 * Some columns of a table, read from its files as rows are asked for.
 *
 * @param whole whether the caller will visit or count every row
 */
record StreamStep(Source.Scan scan, List<Expr> where, List<Expr> outputs, boolean whole) implements Step<OpenRows> {
    private ScannedColumns columns() {
        return ScannedColumns.of(scan, Lists.concat(outputs, where));
    }

    boolean isWorthLoading(Context context) {
        ScannedColumns columns = columns();
        return columns.numbers().length > 0
                && (whole
                        ? scan.table().fileBytes() <= context.memory().memoryLimit()
                                || SourceLoader.isLoaded(scan.table(), columns.numbers(), context)
                        : columns.isAtHand(context));
    }

    @Override
    public Prepared<OpenRows> prepare(Context context) {
        return new Prepared<>(Findings.of(new Note.Streamed()), () -> open(context.memory()));
    }

    private OpenRows open(QueryMemory memory) {
        ScannedColumns columns = columns();
        columns.checkTypes(whole || castsConstant(), memory);
        List<Expr> inputs = columns.exprs();
        // What can fail is tested only on the rows that are asked for.
        List<Expr> inBatches = Lists.filter(where, condition -> !inputs.isEmpty() && !Exprs.canFail(condition));
        List<SqlType> types = Lists.map(inputs, Expr::type);
        StreamCursor cursor = inputs.isEmpty() || where.isEmpty()
                ? new StreamCursor(
                        scan.table().stream(columns.numbers(), memory),
                        () -> scan.table().rowCount(memory),
                        types,
                        memory)
                : new StreamCursor(new FilteredBatches(columns, where, inBatches, memory), null, types, memory);
        return RowStep.Compute.apply(
                new OpenRows(cursor, false),
                inputs,
                Lists.filter(where, condition -> !inBatches.contains(condition)),
                outputs,
                memory);
    }

    /** A constant is left uncast only if it does not fit a column's type, which may mean that the sample misled. */
    private boolean castsConstant() {
        return Exprs.any(where, part -> part instanceof Expr.Cast cast && cast.operand() instanceof Expr.Literal);
    }
}
