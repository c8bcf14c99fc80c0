package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.common.Workers;
import dev.leastwise.driver.expr.batch.BatchView;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.ChainedBatches;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table's files that meet some conditions, none of which can fail. It remembers how many each batch has.
 * Where matches are rare, or are being jumped over, the next few segments are first counted on every core.
 */
public final class FilteredBatches implements Batches {
    private static final int SEGMENTS_AHEAD_PER_THREAD = 4;

    private final ScannedColumns columns;
    private final List<Expr> where;
    private final List<TableSegment> segments;
    private final QueryMemory memory;
    private final Tested own;
    private final Batches chain;

    /** The matches in each batch that has been tested, by segment. After a segment's last batch comes -1. */
    private final List<List<Integer>> matches = new ArrayList<>();

    private boolean jumping;

    /** Segments are ruled out by all the conditions, and rows by those in {@code where}. */
    public FilteredBatches(ScannedColumns columns, List<Expr> conditions, List<Expr> where, QueryMemory memory) {
        this.columns = columns;
        this.where = where;
        this.segments = columns.segments(conditions, memory);
        this.memory = memory;
        segments.forEach(segment -> matches.add(new ArrayList<>()));
        this.own = new Tested(memory);
        this.chain = new ChainedBatches(segments.size(), this::open, memory);
    }

    @Override
    public @Nullable Batch read(int index) {
        jumping = false;
        return chain.read(index);
    }

    @Override
    public int count(int index) {
        jumping = true;
        return chain.count(index);
    }

    @Override
    public void close() {
        chain.close();
    }

    private Batches open(int segment) {
        if (segment > 0
                && matches.get(segment).isEmpty()
                && (jumping || Collections.max(matches.get(segment - 1)) <= 0)) {
            countAhead(segment);
        }
        return own.over(segment);
    }

    private void countAhead(int first) {
        int count = Math.min(segments.size() - first, SEGMENTS_AHEAD_PER_THREAD * memory.threads());
        try (QueryMemory counting = memory.child()) {
            Workers.forEach(counting, count, () -> new Tested(counting), (tested, task) -> {
                if (segments.get(first + task).rowCount() >= 0) {
                    try (Batches batches = tested.over(first + task)) {
                        for (int index = 0; batches.count(index) >= 0; index++) {
                            counting.checkpoint();
                        }
                    }
                }
            });
        } catch (Failure failure) {
            // A fault in a file is met again when its rows are reached, which they may never be.
            memory.checkpoint();
        }
    }

    /** The matches of one segment at a time, for one thread. */
    private final class Tested implements Batches {
        private final Work work;
        private final BatchView view;
        private final Spares spares = new Spares();

        private int[] rows = {};
        private int segment;
        private @Nullable Batches all;
        private int reached;

        Tested(Work work) {
            this.work = work;
            this.view = new BatchView(columns.exprs(), where, work);
        }

        Batches over(int other) {
            segment = other;
            return this;
        }

        @Override
        public int count(int index) {
            List<Integer> known = matches.get(segment);
            return index < known.size() ? known.get(index) : test(index);
        }

        @Override
        public @Nullable Batch read(int index) {
            List<Integer> known = matches.get(segment);
            int count = index < known.size() && known.get(index) <= 0 ? known.get(index) : test(index);
            if (count <= 0) {
                return count < 0 ? null : new Batch(0, List.of());
            }

            Column[] gathered = new Column[columns.numbers().length];
            try (Reservation copies = new Reservation(work)) {
                Parallel.forEach(copies, gathered.length, slot -> gathered[slot] = view.gather(slot, rows, copies));
            }
            return new Batch(count, List.of(gathered));
        }

        /** Shows a batch in the view, lists its matches, and returns their number; -1 past the last batch. */
        private int test(int index) {
            Batch batch = fetch(index);
            if (batch != null) {
                view.show(batch);
                rows = view.allMatches();
            }
            int count = batch == null ? -1 : rows.length;
            if (index == matches.get(segment).size()) {
                matches.get(segment).add(count);
            }
            return count;
        }

        private @Nullable Batch fetch(int index) {
            Batches batches = all;
            if (batches == null) {
                batches = segments.get(segment).open(columns.numbers(), spares, work);
                all = batches;
                reached = 0;
            }
            for (; reached < index; reached++) {
                batches.count(reached);
            }
            Batch batch = batches.read(index);
            reached = Math.max(reached, index + 1);
            return batch;
        }

        @Override
        public void close() {
            if (all != null) {
                all.close();
                all = null;
            }
        }
    }
}
