package dev.leastwise.driver.csv;

import dev.leastwise.driver.base.Work;
import java.util.concurrent.atomic.AtomicLong;

/** Work whose reservations are all given back at the end, however it ends. */
final class Scratch implements Work, AutoCloseable {
    private final Work work;
    private final AtomicLong held = new AtomicLong();

    Scratch(Work work) {
        this.work = work;
    }

    @Override
    public void checkpoint() {
        work.checkpoint();
    }

    @Override
    public void reserve(long bytes) {
        work.reserve(bytes);
        held.addAndGet(bytes);
    }

    @Override
    public void release(long bytes) {
        held.addAndGet(-bytes);
        work.release(bytes);
    }

    @Override
    public long available() {
        return work.available();
    }

    @Override
    public int threads() {
        return work.threads();
    }

    @Override
    public void progress(String activity, long done, long total) {
        work.progress(activity, done, total);
    }

    /** Gives back all but {@code bytes}. */
    void keepOnly(long bytes) {
        long surplus = held.get() - bytes;
        if (surplus >= 0) {
            release(surplus);
        } else {
            reserve(-surplus);
        }
    }

    /** Leaves what is now held reserved for good. */
    void handOver() {
        held.set(0);
    }

    @Override
    public void close() {
        keepOnly(0);
    }
}
