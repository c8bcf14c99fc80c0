package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.expr.batch.BatchView;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** The rows of a table that meet some conditions. They are tested as the files are read, so no other row is ever held. */
public final class FilteredTable extends Excerpt {
    private final Source.Scan scan;
    private final List<Expr> where;

    public FilteredTable(Source.Scan scan, List<Expr> where) {
        super(scan.table(), List.of(FilteredTable.class, anonymous(where)));
        this.scan = scan;
        this.where = where;
    }

    @Override
    public long bytes() {
        return 0;
    }

    /** It is made to be loaded. */
    @Override
    public long fileBytes() {
        return 0;
    }

    @Override
    public long rowCount(Work work) {
        AtomicLong total = new AtomicLong();
        ScannedColumns tested = ScannedColumns.of(scan, where);
        tested.checkTypes(true, work);
        Pass.overSegments(tested, tested.segments(where, work), where)
                .run(view -> (rows, count, origin) -> total.addAndGet(count), true, work);
        return total.get();
    }

    @Override
    public List<Column> load(int[] columns, Work work) {
        List<Expr> wanted = new ArrayList<>();
        for (int column : columns) {
            wanted.add(scan.column(column));
        }
        ScannedColumns read = ScannedColumns.of(scan, Lists.concat(where, wanted));
        read.checkTypes(true, work);
        List<TableSegment> segments = read.segments(where, work);
        return collect(
                segments.size(),
                (segment, spares) -> {
                    try (Batches batches = segments.get(segment).open(read.numbers(), spares, work);
                            Reservation scratch = new Reservation(work)) {
                        return copy(batches, new BatchView(read.exprs(), where, scratch), wanted, work);
                    }
                },
                columns,
                work);
    }

    private static List<List<Column>> copy(Batches batches, BatchView view, List<Expr> wanted, Work work) {
        List<List<Column>> pieces = new ArrayList<>();
        Batches.Batch batch;
        for (int index = 0; (batch = batches.read(index)) != null; index++) {
            view.show(batch);
            int[] rows = view.allMatches();
            if (rows.length > 0) {
                pieces.add(Lists.map(
                        wanted, column -> Columns.compact(view.gather(view.slotOf(column), rows, work), work)));
            }
        }
        return pieces;
    }
}
