package dev.leastwise.driver.execution;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Evidence;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.engine.Access;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Prepares a step whose choices may depend on what its subqueries give. If the plan will run, they are simply computed.
 * EXPLAIN first tries the step on the kindest and the harshest made-up rows, and computes a subquery only if those
 * disagree and it is direct. Nor does EXPLAIN fail on a value: it then reports the worst case.
 */
final class Dependence {
    private Dependence() {}

    /** Takes the findings of the subqueries, or null if there are none. */
    static <T> Prepared<T> prepare(
            @Nullable Findings subqueries, Function<Context, Prepared<T>> step, Context context) {
        Prepared<T> prepared = context.purpose().runs() || !context.hasRealRows()
                ? step.apply(context)
                : explain(subqueries, step, context);
        return subqueries == null ? prepared : prepared.after(subqueries);
    }

    private static <T> Prepared<T> explain(
            @Nullable Findings subqueries, Function<Context, Prepared<T>> step, Context context) {
        Supplier<Prepared<T>> worstCase = () -> step.apply(context.with(Evidence.HARSHEST_ROWS));
        if (subqueries != null) {
            Prepared<T> worst = worstCase.get();
            Access access = worst.findings().access();
            if (access == Access.DIRECT
                    || subqueries.access() != Access.DIRECT
                    || access
                            == step.apply(context.with(Evidence.KINDEST_ROWS))
                                    .findings()
                                    .access()) {
                return worst;
            }
        }
        try {
            return step.apply(context);
        } catch (Failure failure) {
            if (!failure.state().isAboutAValue()) {
                throw failure;
            }
            return worstCase.get();
        }
    }
}
