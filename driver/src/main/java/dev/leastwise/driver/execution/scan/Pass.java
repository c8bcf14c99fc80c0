package dev.leastwise.driver.execution.scan;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.common.Workers;
import dev.leastwise.driver.expr.batch.BatchView;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** One look at each row of a table that meets some conditions, by as many threads as a budget allows. */
public final class Pass {
    /** A row's position is the number of its task, and then so many bits for its place in that task. */
    static final int PLACE_BITS = 40;

    private final List<Expr> inputs;
    private final List<Expr> where;
    private final int tasks;
    private final Reader reader;

    /** Takes the rows that one thread meets, in ascending order of their positions. */
    public interface Visitor {
        /** Says that the next blocks lie between these rows of the view's columns. */
        default void startBatch(int from, int to) {}

        /** Takes at least one row. The position of each is {@code origin} more than its row in the view. */
        void visit(int[] rows, int count, long origin);
    }

    private interface Reader {
        void read(int task, Lane<?> lane);
    }

    private Pass(List<Expr> inputs, List<Expr> where, int tasks, Reader reader) {
        this.inputs = inputs;
        this.where = where;
        this.tasks = tasks;
        this.reader = reader;
    }

    /** Takes whole columns, and what each stands for. */
    public static Pass overColumns(List<Expr> inputs, List<Column> columns, List<Expr> where) {
        int rowCount = columns.get(0).size();
        return new Pass(inputs, where, Parallel.chunks(rowCount), (chunk, lane) -> {
            if (!lane.started) {
                lane.view.show(new Batches.Batch(rowCount, columns));
                lane.started = true;
            }
            int from = chunk * Parallel.CHUNK;
            lane.take(from, from + Math.min(Parallel.CHUNK, rowCount - from), 0);
        });
    }

    /** Streams the files, with a task for each segment. */
    public static Pass overSegments(ScannedColumns columns, List<TableSegment> segments, List<Expr> where) {
        String activity = "Reading ".concat(columns.scan().name());
        AtomicInteger finished = new AtomicInteger();
        return new Pass(columns.exprs(), where, segments.size(), (segment, lane) -> {
            try (Batches batches = segments.get(segment).open(columns.numbers(), lane.spares, lane.work)) {
                long origin = (long) segment << PLACE_BITS;
                Batches.Batch batch;
                for (int index = 0; (batch = batches.read(index)) != null; index++) {
                    lane.view.show(batch);
                    lane.take(0, batch.rowCount(), origin);
                    origin += batch.rowCount();
                }
            }
            lane.work.progress(activity, finished.incrementAndGet(), segments.size());
        });
    }

    /** Returns the visitors that were used, which are none if there is nothing to read. */
    public <V extends Visitor> List<V> run(Function<BatchView, V> newVisitor, boolean parallel, Work work) {
        Budget threads = parallel
                ? work
                : new Reservation(work) {
                    @Override
                    public int threads() {
                        return 1;
                    }
                };
        List<Lane<V>> lanes = Workers.forEach(
                threads,
                tasks,
                () -> new Lane<>(new BatchView(inputs, where, work), newVisitor, work),
                (lane, task) -> reader.read(task, lane));
        return Lists.map(lanes, lane -> lane.visitor);
    }

    /** The state of one thread. */
    private static final class Lane<V extends Visitor> {
        final BatchView view;
        final V visitor;
        final Work work;
        final Spares spares = new Spares();
        final int[] rows = new int[BatchView.BLOCK];
        boolean started;

        Lane(BatchView view, Function<BatchView, V> newVisitor, Work work) {
            this.view = view;
            this.visitor = newVisitor.apply(view);
            this.work = work;
        }

        void take(int from, int to, long origin) {
            int count = view.filter(from, to);
            if (count > 0) {
                view.fetchAll();
                visitor.startBatch(from, to);
            }
            for (int done = 0; done < count; done += rows.length) {
                work.checkpoint();
                int size = Math.min(rows.length, count - done);
                System.arraycopy(view.matches(), done, rows, 0, size);
                visitor.visit(rows, size, origin);
            }
        }
    }
}
