package dev.leastwise.engine.parallel;

import dev.leastwise.engine.Budget;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The budget that a thread is working for. It is for code that cannot be handed one, such as a function of a single value,
 * and that is only seldom slow enough to need a checkpoint. {@link Parallel} passes it on to its helpers.
 */
public final class Watch {
    private static final ThreadLocal<@Nullable Budget> CURRENT = new ThreadLocal<>();

    private Watch() {}

    /** Does some work for a budget. */
    public static <T> T during(Budget budget, Supplier<T> work) {
        Budget before = CURRENT.get();
        CURRENT.set(budget);
        try {
            return work.get();
        } finally {
            CURRENT.set(before);
        }
    }

    /** Throws if the thread's work should stop. */
    public static void checkpoint() {
        Budget budget = CURRENT.get();
        if (budget != null) {
            budget.checkpoint();
        }
    }
}
