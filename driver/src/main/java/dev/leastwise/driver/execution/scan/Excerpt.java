package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Hashed;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.common.Workers;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Some rows of a table whose types are settled, in their order, as a table. It stands in where no others matter. */
public abstract sealed class Excerpt implements Table permits PrunedTable, PickedRows {
    private static final int BYTES_PER_SEGMENT = 256;

    final Table whole;
    final List<TableSegment> segments;
    private final Object identity;

    /** Takes whatever decides the rows, apart from the table. */
    Excerpt(Table whole, List<TableSegment> segments, Object choice) {
        this.whole = whole;
        this.segments = segments;
        this.identity = new Hashed(List.of(whole.identity(), choice));
    }

    /** Returns the memory that this holds. */
    public long bytes() {
        return (long) BYTES_PER_SEGMENT * segments.size();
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

    /** Returns copies of the rows that one segment has in the excerpt, in as many pieces as it likes. */
    abstract List<List<Column>> copy(int segment, int[] columns, Spares spares, Work work);

    @Override
    public List<Column> load(int[] columns, Work work) {
        Limits.checkRows(rowCount(work), "A table");
        List<List<List<Column>>> pieces = new ArrayList<>(Collections.nCopies(segments.size(), List.of()));
        Workers.forEach(
                work,
                segments.size(),
                Spares::new,
                (spares, segment) -> pieces.set(segment, copy(segment, columns, spares, work)));
        List<Column> joined = new ArrayList<>();
        for (int column : columns) {
            List<Column> parts = new ArrayList<>();
            pieces.forEach(segment -> segment.forEach(piece -> parts.add(piece.get(joined.size()))));
            joined.add(Columns.concat(fields(work).get(column).type(), parts, work));
        }
        return joined;
    }
}
