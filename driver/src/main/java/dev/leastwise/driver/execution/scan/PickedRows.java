package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows that a {@link Pass} over some segments met at some positions, which ascend. */
final class PickedRows extends Excerpt {
    private final long[] positions;

    PickedRows(Table whole, List<TableSegment> segments, long[] positions, Object choice) {
        super(whole, segments, choice);
        this.positions = positions;
    }

    @Override
    public long bytes() {
        return super.bytes() + (long) Long.BYTES * positions.length;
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

    /** The pages of a batch without a row to copy are never read. */
    @Override
    List<List<Column>> copy(int segment, int[] columns, Spares spares, Work work) {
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
                    pieces.add(Lists.map(batch.columns(), column -> Columns.copy(column, rows, work)));
                }
            }
        }
        return pieces;
    }

    private int firstFrom(long position) {
        int found = Arrays.binarySearch(positions, position);
        return found >= 0 ? found : -found - 1;
    }

    @Override
    public Batches stream(int[] columns, Work work) {
        return new Batches() {
            @Override
            public @Nullable Batch read(int index) {
                return index > 0 ? null : new Batch(positions.length, load(columns, work));
            }

            @Override
            public void close() {}
        };
    }
}
