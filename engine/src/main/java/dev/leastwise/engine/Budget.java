package dev.leastwise.engine;

/**
 * What a caller lets one piece of work use. The engine stops when one of these methods throws, and lets the exception
 * through. It may call them from several threads at once. Nothing that is shared between callers keeps a budget.
 */
public interface Budget {
    /** No limit, no cancelling, and every processor. */
    Budget UNLIMITED = new Budget() {};

    /** Throws if the work should stop. Long loops call this at least every few milliseconds. */
    default void checkpoint() {}

    /** Throws unless that many more bytes may be allocated. */
    default void reserve(long bytes) {}

    /** Gives back reserved bytes that are no longer in use. */
    default void release(long bytes) {}

    /** Returns how many more bytes {@link #reserve} would grant at most. Never let the order of answers depend on it. */
    default long available() {
        return Long.MAX_VALUE;
    }

    /** Returns how many threads may work at once, the calling one included. */
    default int threads() {
        return Runtime.getRuntime().availableProcessors();
    }
}
