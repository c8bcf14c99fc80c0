package dev.leastwise.driver.format;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The buffers that the reader of one segment leaves to the next. Touching fresh memory costs as much as decoding. */
public final class Spares {
    private @Nullable Object held;

    /** Returns the buffers of some kind, which are made if the last reader had others. */
    public <T> T take(Class<T> kind, Supplier<T> make) {
        T buffers = kind.isInstance(held) ? kind.cast(held) : make.get();
        held = buffers;
        return buffers;
    }
}
