package dev.leastwise.driver.common;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/** Runs tasks in parallel that each need some state to themselves, with one state for each thread. */
public final class Workers {
    private Workers() {}

    /**
     * Runs tasks 0 to {@code count - 1} as {@link Parallel#forEach} does, and returns the states that they used. Each
     * state meets its tasks in ascending order.
     */
    public static <S> List<S> forEach(Budget budget, int count, Supplier<S> newState, ObjIntConsumer<S> task) {
        Map<Thread, S> states = Collections.synchronizedMap(new HashMap<>());
        Parallel.forEach(budget, count, task.getClass(), index -> {
            S state = states.get(Thread.currentThread());
            if (state == null) {
                state = newState.get();
                states.put(Thread.currentThread(), state);
            }
            task.accept(state, index);
        });
        return List.copyOf(states.values());
    }
}
