package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.ChainedBatches;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The segments of a table that statistics and partition keys do not rule out. */
public final class PrunedTable extends Excerpt {
    private final List<TableSegment> segments;
    private final double share;

    private PrunedTable(Table whole, List<TableSegment> segments, Object choice, double share) {
        super(whole, choice);
        this.segments = segments;
        this.share = share;
    }

    /** Returns the segments that may meet some conditions, or null if they hold more than half of the table. */
    public static @Nullable Excerpt of(Source.Scan scan, List<Expr> where, Work work) {
        ScannedColumns tested = ScannedColumns.of(scan, where);
        tested.checkTypes(false, work);
        double all = weight(scan.table().segments(Sieve.NONE, work));
        List<TableSegment> kept = tested.segments(where, work);
        if (2 * weight(kept) > all || all == 0) {
            return null;
        } else if (scan.table().settle(work)) {
            throw Rebind.forWiderColumn();
        }
        return new PrunedTable(scan.table(), tested.segments(where, work), anonymous(where), weight(kept) / all);
    }

    @Override
    public long bytes() {
        return (long) BYTES_PER_SEGMENT * segments.size();
    }

    /** A segment of unknown size counts as a typical one. */
    private static double weight(List<TableSegment> segments) {
        double rows = 0;
        for (TableSegment segment : segments) {
            rows += segment.rowCount() < 0 ? Parallel.CHUNK : (double) segment.rowCount();
        }
        return rows;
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
    public List<Column> load(int[] columns, Work work) {
        Limits.checkRows(rowCount(work), "A table");
        return collect(segments.size(), (segment, spares) -> copy(segment, columns, spares, work), columns, work);
    }

    private List<List<Column>> copy(int segment, int[] columns, Spares spares, Work work) {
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
