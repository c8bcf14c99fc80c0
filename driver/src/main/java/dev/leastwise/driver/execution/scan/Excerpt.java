package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Hashed;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.common.Workers;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.ChainedBatches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some rows of a table whose types are settled, in their order, as a table. It stands in where no others matter. */
public abstract sealed class Excerpt implements Table {
    private static final int BYTES_PER_SEGMENT = 256;

    final Table whole;
    final List<TableSegment> segments;
    private final Object identity;

    /** Takes whatever decides the rows, apart from the table. */
    private Excerpt(Table whole, List<TableSegment> segments, Object choice) {
        this.whole = whole;
        this.segments = segments;
        this.identity = new Hashed(List.of(whole.identity(), choice));
    }

    /** Returns the segments that may meet some conditions, or null if they hold more than half of the table. */
    public static @Nullable Excerpt pruned(Source.Scan scan, List<Expr> where, Work work) {
        ScannedColumns tested = ScannedColumns.of(scan, where);
        tested.checkTypes(false, work);
        double all = weight(scan.table().segments(Sieve.NONE, work));
        List<TableSegment> kept = tested.segments(where, work);
        if (2 * weight(kept) > all || all == 0) {
            return null;
        } else if (scan.table().settle(work) || !scan.table().fields(work).equals(scan.fields())) {
            throw Rebind.forWiderColumn();
        }
        List<Expr> choice = Lists.map(
                where,
                condition -> Exprs.replace(
                        condition,
                        part -> part instanceof Expr.ColumnRef ref
                                ? new Expr.ColumnRef(0, ref.column(), ref.type())
                                : null));
        return new Pruned(scan.table(), tested.segments(where, work), choice, weight(kept) / all);
    }

    /** A segment of unknown size counts as a typical one. */
    private static double weight(List<TableSegment> segments) {
        double rows = 0;
        for (TableSegment segment : segments) {
            rows += segment.rowCount() < 0 ? Parallel.CHUNK : (double) segment.rowCount();
        }
        return rows;
    }

    /** Returns the rows that a {@link Pass} over some segments met at some positions, which ascend. */
    static Excerpt picked(Table whole, List<TableSegment> segments, long[] positions, Object choice) {
        return new Picked(whole, segments, positions, choice);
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

    private static final class Pruned extends Excerpt {
        private final double share;

        Pruned(Table whole, List<TableSegment> segments, Object choice, double share) {
            super(whole, segments, choice);
            this.share = share;
        }

        @Override
        public long fileBytes() {
            return (long) (share * (double) whole.fileBytes());
        }

        @Override
        public long rowCount(Work work) {
            long total = 0;
            for (TableSegment segment : segments) {
                total += segment.rowCount() >= 0 ? segment.rowCount() : count(segment, work);
            }
            return total;
        }

        private static long count(TableSegment segment, Work work) {
            long total = 0;
            try (Batches batches = segment.open(new int[0], new Spares(), work)) {
                for (int index = 0, rows; (rows = batches.count(index)) >= 0; index++) {
                    total += rows;
                }
            }
            return total;
        }

        @Override
        List<List<Column>> copy(int segment, int[] columns, Spares spares, Work work) {
            List<List<Column>> pieces = new ArrayList<>();
            try (Batches batches = segments.get(segment).open(columns, spares, work)) {
                int[] rows = {};
                for (Batches.Batch batch; (batch = batches.read(pieces.size())) != null; ) {
                    rows = rows.length == batch.rowCount()
                            ? rows
                            : IntStream.range(0, batch.rowCount()).toArray();
                    List<Column> piece = new ArrayList<>();
                    for (Column column : batch.columns()) {
                        piece.add(Columns.gather(column, rows, work));
                        work.reserve(column instanceof Column.Text ? column.bytes() : 0);
                    }
                    pieces.add(piece);
                }
            }
            return pieces;
        }

        @Override
        public Batches stream(int[] columns, Work work) {
            Spares spares = new Spares();
            return new ChainedBatches(
                    segments.size(), segment -> segments.get(segment).open(columns, spares, work), work);
        }

        @Override
        public List<TableSegment> segments(Sieve sieve, Work work) {
            return segments;
        }
    }

    private static final class Picked extends Excerpt {
        private final long[] positions;

        Picked(Table whole, List<TableSegment> segments, long[] positions, Object choice) {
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

        /** Batches without a row to copy are only counted, so their pages are never read. */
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
                    origin += batches.count(index);
                    int[] rows = new int[firstFrom(origin) - next];
                    for (int i = 0; i < rows.length; i++) {
                        rows[i] = (int) (positions[next++] - first);
                    }
                    if (rows.length > 0) {
                        List<Column> read =
                                Objects.requireNonNull(batches.read(index)).columns();
                        pieces.add(Lists.map(read, column -> Columns.copy(column, rows, work)));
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
}
