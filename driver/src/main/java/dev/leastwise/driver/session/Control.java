package dev.leastwise.driver.session;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import java.util.concurrent.TimeUnit;

/** The handle by which a caller watches and stops one execution, and later moves in its result. For any thread. */
public final class Control {
    private static final long NOT_STARTED = Long.MIN_VALUE;

    private final long timeoutNanos;
    private final Progress progress;
    private volatile boolean cancelled;
    private volatile long startedAt = NOT_STARTED;

    /** Hears how a long load goes, from any thread. */
    @FunctionalInterface
    public interface Progress {
        Progress NONE = (activity, done, total) -> {};

        void report(String activity, long done, long total);
    }

    /** Takes a timeout of 0 as none. */
    public Control(int timeoutSeconds, Progress progress) {
        this.timeoutNanos = TimeUnit.SECONDS.toNanos(timeoutSeconds);
        this.progress = progress;
    }

    /** Makes the work fail at its next checkpoint. */
    public void cancel() {
        cancelled = true;
    }

    /** Gives the next call the whole timeout again. Cheap enough for every row: the clock starts at a checkpoint. */
    public void restartClock() {
        if (startedAt != NOT_STARTED) {
            startedAt = NOT_STARTED;
        }
    }

    /** Fails if the work was cancelled or has run out of time. */
    public void checkpoint() {
        if (cancelled) {
            throw new Failure(SqlState.CANCELLED, "The query was cancelled.");
        }
        if (timeoutNanos > 0) {
            long now = System.nanoTime();
            long start = startedAt;
            if (start == NOT_STARTED) {
                startedAt = now;
            } else if (now - start > timeoutNanos) {
                throw new Failure(
                        SqlState.TIMED_OUT,
                        "The query ran past its timeout of " + TimeUnit.NANOSECONDS.toSeconds(timeoutNanos)
                                + " s. Raise the timeout, or see what EXPLAIN says of its cost.");
            }
        }
    }

    Work asWork() {
        return new Work() {
            @Override
            public void checkpoint() {
                Control.this.checkpoint();
            }

            @Override
            public void progress(String activity, long done, long total) {
                progress.report(activity, done, total);
            }
        };
    }
}
