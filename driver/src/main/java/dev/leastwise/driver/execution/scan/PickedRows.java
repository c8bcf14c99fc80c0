package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The rows that a {@link Pass} over some segments met at some positions, which ascend. */
final class PickedRows extends Excerpt {
    private final List<TableSegment> segments;
    private final long[] positions;

    PickedRows(Table whole, List<TableSegment> segments, long[] positions, Object choice) {
        super(whole, choice);
        this.segments = segments;
        this.positions = positions;
    }

    /** Takes ascending rows of a table whose segments know their sizes. */
    static PickedRows at(Table table, int[] rows, Work work) {
        List<TableSegment> segments = table.segments(Sieve.NONE, work);
        long[] positions = new long[rows.length];
        long first = 0;
        for (int i = 0, segment = 0; i < rows.length; i++) {
            while (rows[i] >= first + segments.get(segment).rowCount()) {
                first += segments.get(segment++).rowCount();
            }
            positions[i] = ((long) segment << Pass.PLACE_BITS) + rows[i] - first;
        }
        return new PickedRows(table, segments, positions, rows);
    }

    @Override
    public long bytes() {
        return (long) BYTES_PER_SEGMENT * segments.size() + (long) Long.BYTES * positions.length;
    }

    /** So few rows are always worth loading. */
    @Override
    public long fileBytes() {
        return 0;
    }

    @Override
    public long rowCount(Work work) {
        return positions.length;
    }

    @Override
    public List<Column> load(int[] columns, Work work) {
        return collect(segments.size(), (segment, spares) -> copy(segment, columns, spares, work), columns, work);
    }

    /** The pages of a batch without a row to copy are never read. */
    private List<List<Column>> copy(int segment, int[] columns, Spares spares, Work work) {
        long origin = (long) segment << Pass.PLACE_BITS;
        int next = firstFrom(origin);
        int end = firstFrom(origin + (1L << Pass.PLACE_BITS));
        List<List<Column>> pieces = new ArrayList<>();
        if (next == end) {
            return pieces;
        }
        try (Batches batches = segments.get(segment).open(columns, spares, work)) {
            for (int index = 0; next < end; index++) {
                long first = origin;
                Batches.Batch batch = Objects.requireNonNull(batches.read(index));
                origin += batch.rowCount();
                int[] rows = new int[firstFrom(origin) - next];
                for (int i = 0; i < rows.length; i++) {
                    rows[i] = (int) (positions[next++] - first);
                }
                if (rows.length > 0) {
                    List<Column> piece = new ArrayList<>();
                    for (int column = 0; column < columns.length; column++) {
                        piece.add(Columns.compact(batch.gather(column, rows, work), work));
                    }
                    pieces.add(piece);
                }
            }
        }
        return pieces;
    }

    private int firstFrom(long position) {
        int found = Arrays.binarySearch(positions, position);
        return found >= 0 ? found : -found - 1;
    }
}
