package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.context.SourceLoader;
import dev.leastwise.driver.execution.cursor.StreamCursor;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayList;
import java.util.List;

/**
 * Some columns of a table, read from its files as rows are asked for.
 *
 * @param whole whether the caller will visit or count every row
 */
record StreamStep(Source.Scan scan, List<Expr> where, List<Expr> outputs, boolean whole) implements Step<OpenRows> {
    /** Files up to this size are loaded even for a glance, since the next query will find them in the cache. */
    private static final long LARGEST_LOADED_FOR_A_GLANCE = 8 << 20;

    private int[] columns() {
        return SourceLoader.columnNumbers(Exprs.find(Lists.concat(outputs, where), Expr.ColumnRef.class));
    }

    boolean isWorthLoading(Context context) {
        int[] columns = columns();
        long largest = whole ? context.memory().memoryLimit() : LARGEST_LOADED_FOR_A_GLANCE;
        return columns.length > 0
                && (scan.table().fileBytes() <= largest || SourceLoader.isLoaded(scan.table(), columns, context));
    }

    @Override
    public Prepared<OpenRows> prepare(Context context) {
        return new Prepared<>(Findings.of(new Note.Streamed()), () -> open(context.memory()));
    }

    private OpenRows open(QueryMemory memory) {
        Table table = scan.table();
        int[] numbers = columns();
        if (numbers.length > 0 && (whole || castsConstant())) {
            boolean unused = table.settle(memory);
        } else {
            table.typeBlankColumns(numbers, memory);
        }
        List<Field> fields = table.fields(memory);
        List<Expr> columns = new ArrayList<>();
        for (int number : numbers) {
            if (!fields.get(number).type().equals(scan.column(number).type())) {
                throw Rebind.forWiderColumn();
            }
            columns.add(scan.column(number));
        }
        OpenRows rows = new OpenRows(new StreamCursor(table, numbers, Lists.map(columns, Expr::type), memory), false);
        return RowStep.Compute.apply(rows, columns, where, outputs, memory);
    }

    /** A constant is left uncast only if it does not fit a column's type, which may mean that the sample misled. */
    private boolean castsConstant() {
        return Exprs.any(where, part -> part instanceof Expr.Cast cast && cast.operand() instanceof Expr.Literal);
    }
}
