package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.execution.aggregate.ScoreGroups;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Evidence;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.window.KeyedRows;
import dev.leastwise.driver.execution.window.LookupTable;
import dev.leastwise.driver.execution.window.RankTable;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Mapping;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Wanted;
import dev.leastwise.driver.plan.WindowFunction;
import dev.leastwise.engine.Access;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Computes the subquery of a look-up, unless the cache has it.
 *
 * @param keyCount how many operands the look-up has
 */
record LookupStep(Project plan, Wanted wanted, int keyCount) implements Step<Mapping> {
    /** Stored rows by their keys. */
    record Keyed(Step<MaterializedRows> rows, int keyCount) implements Step<LookupTable> {
        @Override
        public Prepared<LookupTable> prepare(Context context) {
            return rows.prepare(context).then(stored -> new KeyedRows(stored, keyCount, context.memory()));
        }
    }

    /**
     * The ranks of the last of some keys, from the index of a join.
     *
     * @param fallback for when these rows allow no grouped index; null if they must
     */
    record Ranked(
            RankedJoin join,
            List<Expr> keys,
            boolean dense,
            @Nullable Supplier<Step<LookupTable>> fallback) implements Step<LookupTable> {
        @Override
        public Prepared<LookupTable> prepare(Context context) {
            Supplier<@Nullable ScoreGroups> grouping =
                    () -> ScoreGroups.of(join, keys.subList(0, keys.size() - 1), keys.get(keys.size() - 1), context);
            ScoreGroups groups = fallback == null ? grouping.get() : Failure.unlessAValueFails(grouping);
            return groups == null
                    ? Objects.requireNonNull(fallback).get().prepare(context)
                    : new Prepared<>(
                            context.admit(groups.groups().findings()),
                            () -> new RankTable(groups, keys, dense, context.memory()));
        }
    }

    @Override
    public Prepared<Mapping> prepare(Context context) {
        Wanted.Rank rank =
                wanted instanceof Wanted.Cutoff cutoff ? cutoff.rank() : wanted instanceof Wanted.Rank own ? own : null;
        boolean dense = rank != null && rank.kind() == WindowFunction.Kind.DENSE_RANK;
        String kind = rank == null ? "rows by " + keyCount : dense ? "dense ranks" : "ranks";
        Supplier<Step<LookupTable>> step = () -> rank == null
                ? keyed()
                : new ConstantSubqueries(plan).around(resolved -> ranked((Project) resolved, dense));
        Context real = context.with(Evidence.REAL_ROWS);
        Findings findings = real.admit(real.findingsOf(
                plan, kind, preparing -> step.get().prepare(preparing).findings()));
        return new Prepared<>(findings, () -> {
            LookupTable table = real.cached(new CacheKey<>(LookupTable.class, plan, List.of(kind)), building -> {
                LookupTable built = step.get().prepare(building.running()).run();
                return new Sized<>(built, built.bytes());
            });
            return real.cachedFrom(
                    table, wanted, Mapping.class, building -> new Sized<>(table.mapping(wanted, building.memory()), 0));
        });
    }

    private Step<LookupTable> keyed() {
        Step<LookupTable> rows = new Keyed(PhysicalPlanner.stored(plan), keyCount);
        return !Plans.multipliesRows(plan)
                ? rows
                : new Step.Slower<>(
                        Access.MATERIALIZED,
                        "a correlated subquery gives the rows of a join, so they are stored",
                        "Aggregate it, or add LIMIT 1.",
                        rows);
    }

    private static Step<LookupTable> ranked(Project query, boolean dense) {
        List<Expr> keys = query.outputs();
        Supplier<Step<LookupTable>> stored = () -> {
            Source table = Source.Subquery.unnamed(0, query);
            RankedJoin rows = new RankedJoin(List.of(table), List.of());
            return new Step.Slower<>(
                    Access.MATERIALIZED,
                    "no index ranks " + new ExprText(Plans.sources(query)).of(keys.get(keys.size() - 1))
                            + " within these partitions, so the rows are stored",
                    "Use ROW_NUMBER() with QUALIFY, or partition by a join key.",
                    PhysicalPlanner.storing(rows, List.of(), new Ranked(rows, table.columns(), dense, null)));
        };
        return query.input() instanceof RankedJoin join
                        && join.distinct() == null
                        && ScoreTerms.of(keys.get(keys.size() - 1)) != null
                ? PhysicalPlanner.storing(join, keys, new Ranked(join, keys, dense, stored))
                : stored.get();
    }
}
