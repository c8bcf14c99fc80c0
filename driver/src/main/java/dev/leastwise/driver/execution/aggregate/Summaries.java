package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Evidence;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.ranked.PlannedJoin;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Query;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Asks the engine for a summary of a join, which it may have only for some data, and keeps the answer in the cache. */
final class Summaries {
    private Summaries() {}

    private record Answer(@Nullable Object summary) {}

    /**
     * Returns the summary, or null if only a scan can give it. It is made at once, like an index, since only that tells.
     * If that would store a join, EXPLAIN takes it on trust.
     *
     * @param what tells this summary from others of the same join
     */
    static <T> @Nullable Prepared<T> of(
            PlannedJoin.Named join,
            Object what,
            Class<T> kind,
            BiFunction<Query, Budget, Optional<Sized<T>>> summarize,
            Context context) {
        PlannedJoin planned = join.planned();
        Query query = planned.encoded().query();
        Findings findings = join.findings(context);
        if (query.free() != null) {
            return null;
        } else if (planned.access().compareTo(Access.SELECTION) > 0) {
            context.admit(findings);
        }
        Supplier<@Nullable T> summary =
                () -> kind.cast((planned.encoded().isReal() ? context : context.with(Evidence.HARSHEST_ROWS))
                        .cachedFrom(
                                planned,
                                what,
                                Answer.class,
                                building -> summarize
                                        .apply(query, building.memory())
                                        .map(made -> new Sized<>(new Answer(made.value()), made.bytes()))
                                        .orElse(new Sized<>(new Answer(null), 0)))
                        .summary());
        boolean trusted =
                planned.access() == Access.MATERIALIZED && !context.purpose().runs();
        boolean possible = trusted ? planned.countIsCheap() : summary.get() != null;
        return possible ? new Prepared<>(findings, () -> Objects.requireNonNull(summary.get())) : null;
    }
}
