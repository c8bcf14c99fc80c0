package dev.leastwise.engine.parallel;

import dev.leastwise.engine.Budget;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs tasks on the calling thread and on {@link HelperThreads}. */
public final class Parallel {
    /** Rows in one task: enough to pay for a thread, and few enough to cancel promptly. */
    public static final int CHUNK = 1 << 16;

    /**
     * Until the JIT has compiled a loop, that loop updates counters which all threads share, and several are slower than one.
     * So the first time that some code runs, helpers leave their cores to the JIT for this long.
     */
    private static final long HEAD_START_NANOS = TimeUnit.MILLISECONDS.toNanos(40);

    private static final Set<Class<?>> HAVE_RUN = ConcurrentHashMap.newKeySet();
    private static final ThreadLocal<Boolean> INSIDE_TASK = new ThreadLocal<>();

    private static final HelperThreads HELPERS = new HelperThreads();

    private Parallel() {}

    /** Work on the half-open range of rows from {@code from} to {@code to}. */
    @FunctionalInterface
    public interface RangeTask {
        void run(int from, int to);
    }

    /** Returns the number of ranges that {@link #forRanges} makes. The one at {@code from} is {@code from / CHUNK}. */
    public static int chunks(int size) {
        return (int) (((long) size + CHUNK - 1) / CHUNK);
    }

    /** Runs {@code task} on each {@link #CHUNK} of {@code size} rows. */
    public static void forRanges(Budget budget, int size, RangeTask task) {
        forEach(budget, chunks(size), task.getClass(), chunk -> {
            int from = chunk * CHUNK;
            task.run(from, from + Math.min(CHUNK, size - from));
        });
    }

    /**
     * Runs tasks 0 to {@code count - 1}, started in that order, with a checkpoint before each. If several fail, the
     * failure of the lowest one is thrown, as on one thread. A call from inside a task stays on its thread.
     */
    public static void forEach(Budget budget, int count, IntConsumer task) {
        forEach(budget, count, task.getClass(), task);
    }

    /** The same for a task that only wraps other code, given the class of that. */
    public static void forEach(Budget budget, int count, Class<?> code, IntConsumer task) {
        int threads = count < 2 || INSIDE_TASK.get() != null ? 1 : Math.min(count, budget.threads());
        if (threads <= 1) {
            for (int i = 0; i < count; i++) {
                budget.checkpoint();
                task.accept(i);
            }
            return;
        }
        Tasks tasks = new Tasks(budget, count, task);
        long start = System.nanoTime();
        Runnable help = HAVE_RUN.add(code) ? () -> tasks.runFrom(start + HEAD_START_NANOS) : tasks;
        try {
            HELPERS.offer(help, threads - 1);
            tasks.run();
        } finally {
            tasks.finish();
            HELPERS.withdraw(help);
        }
        tasks.rethrow();
    }

    /** Ends the idle helpers now. A driver inside another program's JVM must leave no thread behind. */
    public static void dismissHelpers() {
        try {
            HELPERS.dismiss();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static final class Tasks implements Runnable {
        private final Budget budget;
        private final int count;
        private final IntConsumer task;
        private final AtomicInteger next = new AtomicInteger();
        private int failedTask = Integer.MAX_VALUE;
        private volatile @Nullable Throwable failure;
        private int workers;
        private boolean finished;

        Tasks(Budget budget, int count, IntConsumer task) {
            this.budget = budget;
            this.count = count;
            this.task = task;
        }

        @Override
        public void run() {
            if (!enter()) {
                return;
            }
            INSIDE_TASK.set(true);
            int index = 0;
            try {
                while (failure == null && (index = next.getAndIncrement()) < count) {
                    budget.checkpoint();
                    int taken = index;
                    Watch.during(budget, () -> {
                        task.accept(taken);
                        return taken;
                    });
                }
            } catch (RuntimeException | Error e) {
                fail(index, e);
            } finally {
                INSIDE_TASK.remove();
                leave();
            }
        }

        void runFrom(long time) {
            try {
                synchronized (this) {
                    while (!finished && time - System.nanoTime() > 0) {
                        TimeUnit.NANOSECONDS.timedWait(this, time - System.nanoTime());
                    }
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            run();
        }

        private synchronized boolean enter() {
            workers += finished ? 0 : 1;
            return !finished;
        }

        private synchronized void leave() {
            workers--;
            notifyAll();
        }

        /** Waits for the tasks that are running, though not for a helper that has yet to come. */
        synchronized void finish() {
            finished = true;
            notifyAll();
            boolean interrupted = false;
            while (workers > 0) {
                try {
                    wait();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }

        private synchronized void fail(int index, Throwable cause) {
            if (index < failedTask) {
                failedTask = index;
                failure = cause;
            }
        }

        void rethrow() {
            if (failure instanceof RuntimeException exception) {
                throw exception;
            }
            if (failure instanceof Error error) {
                throw error;
            }
        }
    }
}
