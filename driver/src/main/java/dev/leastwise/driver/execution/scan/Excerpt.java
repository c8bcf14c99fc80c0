package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Hashed;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.common.Workers;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Some rows of a table whose types are settled, in their order, as a table. It stands in where no others matter. */
public abstract sealed class Excerpt implements Table permits PrunedTable, PickedRows, FilteredTable {
    static final int BYTES_PER_SEGMENT = 256;

    final Table whole;
    private final Object identity;

    /** Takes whatever decides the rows, apart from the table. */
    Excerpt(Table whole, Object choice) {
        this.whole = whole;
        this.identity = new Hashed(List.of(whole.identity(), choice));
    }

    /** Returns the memory that this holds. */
    public abstract long bytes();

    /** Returns some conditions on one table as they would be in any query, to tell one excerpt from another. */
    static List<Expr> anonymous(List<Expr> conditions) {
        return Lists.map(
                conditions,
                condition -> Exprs.replace(
                        condition,
                        part -> part instanceof Expr.ColumnRef ref
                                ? new Expr.ColumnRef(0, ref.column(), ref.type())
                                : null));
    }

    @Override
    public Object identity() {
        return identity;
    }

    @Override
    public Object version() {
        return whole.version();
    }

    @Override
    public String location() {
        return whole.location();
    }

    @Override
    public List<Field> fields(Work work) {
        return whole.fields(work);
    }

    @Override
    public boolean settle(Work work) {
        return false;
    }

    @Override
    public List<String> warnings() {
        return whole.warnings();
    }

    @Override
    public Map<String, String> guesses(Work work) {
        return whole.guesses(work);
    }

    /** Copies the rows that a segment has in an excerpt, in as many pieces as it likes. */
    interface Copier {
        List<List<Column>> copy(int segment, Spares spares);
    }

    /** Copies some segments on every core, and joins the pieces. */
    final List<Column> collect(int segments, Copier copier, int[] columns, Work work) {
        List<List<List<Column>>> pieces = new ArrayList<>(Collections.nCopies(segments, List.of()));
        Workers.forEach(
                work, segments, Spares::new, (spares, segment) -> pieces.set(segment, copier.copy(segment, spares)));
        List<Column> joined = new ArrayList<>();
        for (int column : columns) {
            List<Column> parts = new ArrayList<>();
            pieces.forEach(segment -> segment.forEach(piece -> parts.add(piece.get(joined.size()))));
            joined.add(Columns.concat(fields(work).get(column).type(), parts, work));
        }
        return joined;
    }

    /** Gives all the rows as one batch, since an excerpt is small unless it says otherwise. */
    @Override
    public Batches stream(int[] columns, Work work) {
        return new Batches() {
            @Override
            public @Nullable Batch read(int index) {
                return index > 0 ? null : new Batch(Limits.checkRows(rowCount(work), "A table"), load(columns, work));
            }

            @Override
            public void close() {}
        };
    }
}
