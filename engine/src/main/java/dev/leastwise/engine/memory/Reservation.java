package dev.leastwise.engine.memory;

import dev.leastwise.engine.Budget;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A share of a budget for structures that die together. Closing it gives back all that it still holds. It knows which
 * arrays {@link Allocate} made through it, so a step may free its input without knowing whether that is scratch, and
 * what a build holds at the end is the size of its result. For any thread.
 */
public class Reservation implements Budget, AutoCloseable {
    private final Budget parent;

    /** Arrays are equal only to themselves. The keys are weak, since most arrays are dropped without a word. */
    private final Map<Object, Long> sizes = new WeakHashMap<>();

    private long reserved;

    public Reservation(Budget parent) {
        this.parent = parent;
    }

    /** Returns the bytes that were reserved and not given back. */
    public synchronized long reserved() {
        return reserved;
    }

    @Override
    public void checkpoint() {
        parent.checkpoint();
    }

    @Override
    public void reserve(long bytes) {
        parent.reserve(bytes);
        synchronized (this) {
            reserved += bytes;
        }
    }

    /** Gives back no more than is held, since memory may outlive the {@link #close} that gave it back. */
    @Override
    public void release(long bytes) {
        parent.release(take(bytes));
    }

    @Override
    public long available() {
        return parent.available();
    }

    @Override
    public int threads() {
        return parent.threads();
    }

    /** Gives back an array, unless it was made elsewhere or has been given back already. */
    public void free(@Nullable Object array) {
        release(disown(array));
    }

    /** Leaves that many bytes reserved in the parent, for its owner to release. */
    public void handOver(long bytes) {
        reserve(Math.max(0, bytes - reserved()));
        take(bytes);
    }

    /** Gives back all that is held. The reservation may be used again. */
    @Override
    public void close() {
        synchronized (this) {
            sizes.clear();
        }
        release(Long.MAX_VALUE);
    }

    synchronized void own(Object array, long bytes) {
        sizes.put(array, bytes);
    }

    synchronized long disown(@Nullable Object array) {
        Long bytes = sizes.remove(array);
        return bytes == null ? 0 : bytes;
    }

    private synchronized long take(long bytes) {
        long taken = Math.min(bytes, reserved);
        reserved -= taken;
        return taken;
    }
}
