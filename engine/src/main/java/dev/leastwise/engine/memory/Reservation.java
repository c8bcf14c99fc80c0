package dev.leastwise.engine.memory;

import dev.leastwise.engine.Budget;
import java.util.concurrent.atomic.AtomicLong;

/** A share of a budget for structures that die together. Closing it gives back all that it still holds. */
public sealed class Reservation implements Budget, AutoCloseable permits Ledger {
    private final Budget parent;
    private final AtomicLong reserved = new AtomicLong();

    public Reservation(Budget parent) {
        this.parent = parent;
    }

    /** Returns the bytes that were reserved and not given back. */
    public long reserved() {
        return reserved.get();
    }

    @Override
    public void checkpoint() {
        parent.checkpoint();
    }

    @Override
    public void reserve(long bytes) {
        parent.reserve(bytes);
        reserved.addAndGet(bytes);
    }

    @Override
    public void release(long bytes) {
        reserved.addAndGet(-bytes);
        parent.release(bytes);
    }

    @Override
    public long available() {
        return parent.available();
    }

    @Override
    public int threads() {
        return parent.threads();
    }

    @Override
    public void close() {
        parent.release(reserved.getAndSet(0));
    }
}
