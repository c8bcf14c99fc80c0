package dev.leastwise.driver.common;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.parallel.Parallel;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/** Runs tasks in parallel that each need some state to themselves, making only as many states as run at once. */
public final class Workers {
    private Workers() {}

    /** Runs tasks 0 to {@code count - 1} as {@link Parallel#forEach} does, and returns the states that they used. */
    public static <S> List<S> forEach(Budget budget, int count, Supplier<S> newState, ObjIntConsumer<S> task) {
        Queue<S> idle = new ConcurrentLinkedQueue<>();
        Parallel.forEach(budget, count, index -> {
            S reused = idle.poll();
            S state = reused == null ? newState.get() : reused;
            task.accept(state, index);
            idle.add(state);
        });
        return List.copyOf(idle);
    }
}
