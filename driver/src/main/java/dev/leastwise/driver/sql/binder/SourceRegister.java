package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The sources that the names of a statement can refer to. It also learns which subqueries stand in several places, and so
 * must be planned alike in all of them. Those are known by their tokens, which stay when the statement is bound again.
 */
final class SourceRegister {
    private final Map<Integer, Source> sources = new HashMap<>();
    private final Map<Integer, Integer> origins = new HashMap<>();
    private final BitSet veiled = new BitSet();
    private final BitSet used = new BitSet();
    private final BitSet shared = new BitSet();

    Source add(Source source) {
        sources.put(source.id(), source);
        return source;
    }

    /** Takes whether it only joins, filters and sorts, and has columns of its own only until {@link #unveil}. */
    void addSubquery(Source.Subquery subquery, int origin, boolean isVeiled) {
        origins.put(add(subquery).id(), origin);
        veiled.set(subquery.id(), isVeiled);
    }

    @Nullable
    Source withId(int id) {
        return sources.get(id);
    }

    /** Counts a use of a WITH definition. */
    void use(int origin) {
        shared.set(origin, shared.get(origin) || used.get(origin));
        used.set(origin);
    }

    /** Notes that a source is put in the plan once more. */
    void copy(Source source) {
        Integer origin = origins.get(source.id());
        if (veiled.get(source.id())) {
            Plans.sources(source.inputs().get(0)).forEach(this::copy);
        } else if (origin != null && BoundQuery.dependsOnItsPlan(source)) {
            shared.set(origin);
        }
    }

    boolean isShared(int origin) {
        return shared.get(origin);
    }

    boolean anyIsShared() {
        return !shared.isEmpty();
    }

    /** Merges the veiled subqueries among the tables of a grouping into it. */
    LogicalPlan.Aggregate unveil(LogicalPlan.Aggregate grouping) {
        LogicalPlan merged = grouping;
        for (Source source : Plans.sources(grouping)) {
            if (veiled.get(source.id()) && source instanceof Source.Subquery subquery) {
                merged = Plans.mapBlock(
                        merged,
                        each -> each.id() == subquery.id() ? subquery.query().input() : each,
                        subquery.inward());
            }
        }
        return (LogicalPlan.Aggregate) merged;
    }
}
