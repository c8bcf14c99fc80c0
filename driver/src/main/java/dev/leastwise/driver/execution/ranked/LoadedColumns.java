package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Note;
import dev.leastwise.driver.execution.context.OpenRows;
import dev.leastwise.driver.execution.context.SourceLoader;
import dev.leastwise.driver.execution.cursor.ColumnCells;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.execution.encode.TupleTable;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.expr.batch.Bulk;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.memory.Allocate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The data that some expressions read: columns, and the outcome of their EXISTS subqueries. A subquery that refers to
 * one table becomes a column of that table. One that refers to several becomes the set of the values that pass it.
 * Immutable, so a cached index may keep it.
 */
public final class LoadedColumns {
    private record Witnessed(List<Expr.ColumnRef> columns, TupleTable tuples) {}

    private final List<Source> sources;
    private final Map<Expr, Column> columns;
    private final Map<Expr, Witnessed> witnessed = new HashMap<>();

    private LoadedColumns(List<Source> sources, Map<Expr, Column> columns) {
        this.sources = sources;
        this.columns = columns;
    }

    /** Loads what {@code exprs} read. They will be evaluated only on rows that satisfy {@code where}. */
    public static LoadedColumns load(List<Source> sources, List<Expr> where, List<Expr> exprs, Context context) {
        LoadedColumns inputs = new LoadedColumns(sources, SourceLoader.load(sources, exprs, context));
        for (Expr.Exists exists : Exprs.find(exprs, Expr.Exists.class)) {
            inputs.resolve(exists, where, context);
        }
        return inputs;
    }

    private void resolve(Expr.Exists exists, List<Expr> where, Context context) {
        BitSet outerIds = Exprs.sources(exists);
        List<Source> joined = new ArrayList<>();
        for (Source source : sources) {
            if (outerIds.get(source.id())) {
                joined.add(source);
            }
        }
        List<Expr> conditions = new ArrayList<>();
        for (Expr condition : where) {
            BitSet others = Exprs.sources(condition);
            others.andNot(outerIds);
            if (others.isEmpty()
                    && Exprs.find(List.of(condition), Expr.Exists.class).isEmpty()) {
                conditions.add(condition);
            }
        }
        joined.addAll(exists.sources());
        conditions.addAll(exists.where());
        if (outerIds.cardinality() == 1) {
            int rowCount = rowCount(joined.get(0), context);
            Marks key = new Marks(new JoinSpec(joined, conditions, null, List.of()));
            columns.put(exists, context.cached(key, Column.class, building -> {
                int[] marks = markJoined(joined, conditions, rowCount, building);
                Column column = new Column.Ints(SqlType.BOOLEAN, marks, null);
                return new Sized<>(column, column.bytes());
            }));
        } else {
            List<Expr.ColumnRef> outerColumns = new ArrayList<>(Exprs.find(exists.where(), Expr.ColumnRef.class));
            outerColumns.removeIf(column -> !outerIds.get(column.source()));
            context.report()
                    .add(new Note.Fallback(
                            Access.MATERIALIZED,
                            "a subquery refers to several tables and is not a plain EXISTS or IN condition, so the"
                                    + " values that pass it are stored"));
            Select passing = Selects.ordered(joined, conditions, List.copyOf(outerColumns), true, List.of());
            TupleTable tuples =
                    context.cached(new Marks(passing), TupleTable.class, building -> collect(passing, building));
            witnessed.put(exists, new Witnessed(outerColumns, tuples));
        }
    }

    /** The cache key of a subquery's outcome. */
    private record Marks(Object query) {}

    /** Returns 1 for each row of the first source that is part of some row of the join, and 0 for the others. */
    static int[] markJoined(List<Source> sources, List<Expr> where, int rowCount, Context context) {
        List<Expr> rowId = List.of(JoinSpec.rowIdOf(sources.get(0).id()));
        JoinIndex join = JoinIndex.build(new JoinSpec(sources, where, rowId, List.of()), List.of(), context);
        int[] marks = Allocate.ints(context.memory(), rowCount);
        int[] selection = join.selections()[0];
        Cursor cursor = join.answers().cursor(context.memory());
        for (boolean onAnswer = cursor.seek(0); onAnswer; onAnswer = cursor.next()) {
            int row = cursor.rows()[0];
            marks[selection == null ? row : selection[row]] = 1;
        }
        return marks;
    }

    private static Sized<TupleTable> collect(Select select, Context context) {
        int arity = select.outputs().size();
        TupleTable tuples = new TupleTable(arity);
        try (OpenRows rows = context.runner().openWhole(select, context)) {
            TupleTable.Probe probe = tuples.probe(rows.cells(arity));
            rows.forEach(context.memory(), () -> probe.add(context.memory()));
        }
        return new Sized<>(tuples, tuples.bytes());
    }

    public int rowCount(Source source, Context context) {
        return SourceLoader.rowCount(source, columns, context);
    }

    /** Returns the rows of {@code source} that meet its conditions, or null if all do. */
    public int @Nullable [] filter(Source source, List<Expr> conditions, Context context) {
        if (conditions.isEmpty()) {
            return null;
        }
        int rowCount = rowCount(source, context);
        int[] rows = Bulk.filter(conditions, this::column, rowCount, context.memory());
        return rows.length == rowCount ? null : rows;
    }

    /** Returns the values of a term in some rows of its table, or in all. */
    SelectedRows evaluate(Expr term, int rowCount, int @Nullable [] rows, Work work) {
        Column stored = column(term);
        return stored != null
                ? new SelectedRows(stored, rows)
                : new SelectedRows(Bulk.evaluate(term, this::column, rowCount, rows, work), null);
    }

    /** Returns cells for {@code exprs}. The slot of a source is its place in the list of sources. */
    public List<Cell> compile(List<? extends Expr> exprs, ColumnCells reader) {
        List<Cell> cells = new ArrayList<>(exprs.size());
        for (Expr expr : exprs) {
            cells.add(Cells.compile(expr, part -> input(part, reader)));
        }
        return cells;
    }

    /** Returns the cell of {@code expr}, in which {@code known} gives the value of one subexpression. */
    public Cell compile(Expr expr, ColumnCells reader, Expr subexpression, Cell known) {
        return Cells.compile(expr, part -> part.equals(subexpression) ? known : input(part, reader));
    }

    private @Nullable Cell input(Expr part, ColumnCells reader) {
        Column column = column(part);
        if (column != null) {
            int slot = slotOf(part instanceof Expr.ColumnRef ref ? ref.source() : Terms.sourceOf(part));
            return reader.of(part.type(), column, slot);
        }
        if (!(part instanceof Expr.Exists)) {
            return null;
        }
        Witnessed passing = Objects.requireNonNull(witnessed.get(part));
        TupleTable.Probe probe = passing.tuples().probe(compile(passing.columns(), reader));
        return new Cell(SqlType.BOOLEAN) {
            @Override
            public boolean evaluate() {
                whole = probe.isPresent() ? 1 : 0;
                return true;
            }
        };
    }

    private @Nullable Column column(Expr expr) {
        return expr instanceof Expr.ColumnRef || expr instanceof Expr.Exists ? columns.get(expr) : null;
    }

    int slotOf(int sourceId) {
        for (int slot = 0; slot < sources.size(); slot++) {
            if (sources.get(slot).id() == sourceId) {
                return slot;
            }
        }
        throw new IllegalArgumentException("No source has id " + sourceId);
    }

    long bytes() {
        return columns.values().stream().mapToLong(Column::bytes).sum()
                + witnessed.values().stream()
                        .mapToLong(each -> each.tuples().bytes())
                        .sum();
    }
}
