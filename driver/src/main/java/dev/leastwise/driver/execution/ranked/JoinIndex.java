package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.memory.LruCache;

/** The index of a join, as it is cached and shared between threads. */
final class JoinIndex {
    /** Views that are not direct remember counts and checkpoints of their own, so the latest few are kept. */
    private static final int KEPT_VIEWS = 8;

    final RankedJoin join;
    final Access access;
    private final Answers answers;
    private final long bytes;
    private final LruCache<View, Answers> views = new LruCache<>(KEPT_VIEWS);

    /** What may differ between the queries that share an index. */
    record View(Ranges scores, boolean nullsFirst, boolean reversed) {}

    private JoinIndex(PlannedJoin.Named named, Context context) {
        this.join = named.join();
        this.access = named.planned().access();
        this.answers = named.planned().build(context);
        this.bytes = answers.bytes() + named.planned().encoded().bytes();
    }

    /** Finds the index in the cache, or else builds it. */
    static JoinIndex of(PlannedJoin.Named named, Context context) {
        JoinIndex index = context.cachedFrom(named.planned(), JoinIndex.class, JoinIndex.class, building -> {
            JoinIndex built = new JoinIndex(named, building);
            return new Sized<>(built, built.answers.bytes());
        });
        context.countIndexRead(index, index.bytes);
        return index;
    }

    Answers view(View view) {
        return access == Access.DIRECT ? derive(view) : views.get(view, this::derive);
    }

    private Answers derive(View view) {
        Answers derived = view.scores().equals(Ranges.ALL) ? answers : answers.within(view.scores());
        derived = view.nullsFirst() ? derived.withNullsFirst(true) : derived;
        return view.reversed() ? derived.reversed() : derived;
    }
}
