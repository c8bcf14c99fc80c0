package dev.leastwise.engine.parallel;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The threads that share the work of {@link Parallel}. A query has dozens of short phases, and starting a thread for
 * each would cost as much as a small query does. So a helper lingers briefly for the next phase, and then ends.
 */
final class HelperThreads {
    private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /** Each job stands here once for each helper that it could still use. */
    private final Deque<Runnable> offers = new ArrayDeque<>();

    private final Set<Thread> threads = new HashSet<>();
    private int runningJobs;

    /** Offers a job to {@code wanted} helpers. They may come late or never, so the caller works on it too. */
    synchronized void offer(Runnable job, int wanted) {
        runningJobs++;
        for (int i = 0; i < wanted; i++) {
            offers.add(job);
        }
        notifyAll();
        while (threads.size() < wanted) {
            Thread helper = new Thread(null, this::help, "leastwise-worker", 0, false);
            helper.setDaemon(true);
            helper.start();
            threads.add(helper);
        }
    }

    /** Must follow each {@link #offer}, even one that failed. */
    synchronized void withdraw(Runnable job) {
        runningJobs--;
        offers.removeIf(job::equals);
    }

    private void help() {
        boolean wanted = true;
        while (wanted) {
            wanted = helpOnce();
        }
    }

    /** A method of its own, so that no frame keeps a job's arrays while the helper waits for the next. */
    private boolean helpOnce() {
        Runnable job = take();
        if (job != null) {
            job.run();
        }
        return job != null;
    }

    private synchronized @Nullable Runnable take() {
        long end = System.nanoTime() + LINGER_NANOS;
        try {
            while (threads.contains(Thread.currentThread()) && end - System.nanoTime() > 0) {
                if (!offers.isEmpty()) {
                    return offers.poll();
                }
                TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        threads.remove(Thread.currentThread());
        return null;
    }

    /** Ends the helpers and waits for that, unless they have work. */
    void dismiss() throws InterruptedException {
        List<Thread> leaving;
        synchronized (this) {
            if (runningJobs > 0) {
                return;
            }
            leaving = List.copyOf(threads);
            threads.clear();
            notifyAll();
        }
        for (Thread helper : leaving) {
            helper.join();
        }
    }
}
