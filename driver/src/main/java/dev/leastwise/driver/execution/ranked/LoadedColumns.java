package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.SourceLoader;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.execution.encode.TupleTable;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.expr.batch.Bulk;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The data that some expressions read: columns, and the outcome of their EXISTS subqueries. Immutable, so a cached index
 * may keep it.
 */
public final class LoadedColumns {
    private record Passing(List<Expr> columns, TupleTable tuples) {}

    private final List<Integer> sourceIds;
    private final Map<Expr, Column> columns;
    private final Map<Expr, Passing> passing = new HashMap<>();

    private LoadedColumns(List<Source> sources, Map<Expr, Column> columns) {
        this.sourceIds = Lists.map(sources, Source::id);
        this.columns = columns;
    }

    /** Loads what {@code exprs} read. They will be evaluated only on rows that satisfy {@code where}. */
    public static LoadedColumns load(List<Source> sources, List<Expr> where, List<Expr> exprs, Context context) {
        LoadedColumns loaded = new LoadedColumns(sources, SourceLoader.load(sources, exprs, context));
        for (Expr.Exists exists : Exprs.find(exprs, Expr.Exists.class)) {
            CorrelatedExists subquery = new CorrelatedExists(exists, sources, where);
            if (subquery.readsOneTable()) {
                Source source = sources.get(loaded.slotOf(exists));
                loaded.columns.put(exists, subquery.flags(loaded.rowCount(source, context), context.running()));
            } else {
                loaded.passing.put(exists, new Passing(subquery.columns(), subquery.passing(context.running())));
            }
        }
        return loaded;
    }

    public int rowCount(Source source, Context context) {
        return SourceLoader.rowCount(source, columns, context);
    }

    /**
     * Returns the rows of {@code source} that meet its conditions, or null if all do.
     *
     * @param allowed a flag for each row that may be tested; null for all
     */
    public int @Nullable [] filter(Source source, @Nullable Column allowed, List<Expr> conditions, Context context) {
        if (conditions.isEmpty() && allowed == null) {
            return null;
        }
        Expr flag = new Expr.ColumnRef(source.id(), source.fields().size(), SqlType.BOOLEAN);
        int rowCount = rowCount(source, context);
        int[] rows = Bulk.filter(
                allowed == null ? conditions : Lists.concat(List.of(flag), conditions),
                part -> part.equals(flag) ? allowed : column(part),
                rowCount,
                context.memory());
        return rows.length == rowCount ? null : rows;
    }

    /** Returns the values of a term in some rows of its table, or in all. */
    public SelectedRows evaluate(Expr term, int rowCount, int @Nullable [] rows, Work work) {
        Column stored = column(term);
        return stored != null
                ? new SelectedRows(stored, rows)
                : new SelectedRows(gather(term, rowCount, rows, work), null);
    }

    /** The same, as a column of just those rows. */
    public Column gather(Expr term, int rowCount, int @Nullable [] rows, Work work) {
        return Bulk.evaluate(term, this::column, rowCount, rows, work);
    }

    /** Returns cells for {@code exprs}. The slot of a source is its place in the list of sources. */
    public List<Cell> compile(List<? extends Expr> exprs, ColumnCells reader) {
        return Lists.map(exprs, expr -> Cells.compile(expr, part -> input(part, reader)));
    }

    /** Returns the cell of {@code expr}, given those of some subexpressions. */
    public Cell compile(Expr expr, ColumnCells reader, Map<Expr, Cell> known) {
        return Cells.compile(expr, part -> known.containsKey(part) ? known.get(part) : input(part, reader));
    }

    private @Nullable Cell input(Expr part, ColumnCells reader) {
        Column column = column(part);
        if (column != null) {
            return reader.of(part.type(), column, slotOf(part));
        }
        if (!(part instanceof Expr.Exists)) {
            return null;
        }
        Passing values = Objects.requireNonNull(passing.get(part));
        TupleTable.Probe probe = values.tuples().probe(compile(values.columns(), reader));
        return new Cell(SqlType.BOOLEAN) {
            @Override
            public boolean evaluate() {
                whole = probe.find() >= 0 ? 1 : 0;
                return true;
            }
        };
    }

    private @Nullable Column column(Expr expr) {
        return expr instanceof Expr.ColumnRef || expr instanceof Expr.Exists ? columns.get(expr) : null;
    }

    private int slotOf(Expr term) {
        return sourceIds.indexOf(term instanceof Expr.ColumnRef ref ? ref.source() : Terms.sourceOf(term));
    }

    long bytes() {
        return columns.values().stream().mapToLong(Column::bytes).sum()
                + passing.values().stream()
                        .mapToLong(each -> each.tuples().bytes())
                        .sum();
    }
}
