package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.execution.ranked.JoinView;
import dev.leastwise.driver.execution.scan.BestRows;
import dev.leastwise.driver.execution.scan.Excerpt;
import dev.leastwise.driver.execution.scan.PrunedTable;
import dev.leastwise.driver.execution.scan.ScannedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Plans a join over excerpts of its large tables, where most of their rows cannot matter. The choice is cached, so that
 * the next page finds the index of this one.
 *
 * @param key all that the choice depends on
 * @param finder returns the excerpt of each source that has one, by its id
 */
record NarrowingStep<T>(
        RankedJoin join,
        CacheKey<Excerpts> key,
        Function<Context, Map<Integer, Excerpt>> finder,
        Function<RankedJoin, Step<T>> planner)
        implements Step<T> {
    record Excerpts(Map<Integer, Excerpt> tables) {}

    /** Leaves out the rows that statistics and partition keys rule out. */
    static <T> Step<T> toFilters(RankedJoin join, Function<RankedJoin, Step<T>> planner) {
        if (Lists.filter(join.sources(), NarrowingStep::mayNarrow).isEmpty()) {
            return planner.apply(join);
        }
        // A threshold on the first sort key is a slice of an index that other thresholds share.
        Expr sortedBy = join.order().isEmpty() ? null : join.order().get(0).expr();
        List<Expr> filters = Lists.filter(
                join.where(),
                condition -> Terms.isTerm(condition)
                        && !(sortedBy instanceof Expr.ColumnRef && JoinView.isSlice(condition, sortedBy)));
        RankedJoin filtered = new RankedJoin(join.sources(), filters);
        return filters.isEmpty()
                ? planner.apply(join)
                : new NarrowingStep<>(
                        join, key(Excerpts.class, filtered, 0), context -> pruned(filtered, context), planner);
    }

    /** Leaves out the rows of one sorted table that come after the few that a LIMIT keeps. */
    static <T> Step<T> toFirstRows(RankedJoin join, int wanted, Function<RankedJoin, Step<T>> planner) {
        return new NarrowingStep<>(
                join,
                key(Excerpts.class, join, wanted),
                context -> {
                    Excerpt rows = BestRows.find(join, wanted, context);
                    return rows == null
                            ? Map.of()
                            : Map.of(join.sources().get(0).id(), rows);
                },
                planner);
    }

    static boolean mayNarrow(Source source) {
        return source instanceof Source.Scan scan && !(scan.table() instanceof Excerpt) && ScannedColumns.isLarge(scan);
    }

    /** A table equals itself with the column of file names, but an excerpt of the one lacks that column. */
    static <K> CacheKey<K> key(Class<K> kind, RankedJoin join, int firstRows) {
        List<Long> details = new ArrayList<>(List.of((long) firstRows));
        for (Source source : join.sources()) {
            details.add((long) source.fields().size());
        }
        return new CacheKey<>(kind, join, details);
    }

    private static Map<Integer, Excerpt> pruned(RankedJoin join, Context context) {
        Map<Integer, Excerpt> tables = new HashMap<>();
        for (Source source : join.sources()) {
            List<Expr> own = Lists.filter(join.where(), filter -> Terms.sourceOf(filter) == source.id());
            if (source instanceof Source.Scan scan
                    && mayNarrow(scan)
                    && !ScannedColumns.of(scan, own).isAtHand(context)) {
                Excerpt excerpt = PrunedTable.of(scan, own, context.memory());
                if (excerpt != null) {
                    tables.put(scan.id(), excerpt);
                }
            }
        }
        return tables;
    }

    @Override
    public Prepared<T> prepare(Context context) {
        Map<Integer, Excerpt> tables =
                context.hasRealRows() ? context.cached(key, this::find).tables() : Map.of();
        return planner.apply(tables.isEmpty() ? join : over(tables)).prepare(context);
    }

    @Override
    public Step<T> forPage(Span page) {
        return new NarrowingStep<>(
                join, key, finder, narrowed -> planner.apply(narrowed).forPage(page));
    }

    private Sized<Excerpts> find(Context context) {
        Map<Integer, Excerpt> tables = finder.apply(context);
        long bytes = 0;
        for (Excerpt excerpt : tables.values()) {
            bytes += excerpt.bytes();
        }
        return new Sized<>(new Excerpts(tables), bytes);
    }

    private RankedJoin over(Map<Integer, Excerpt> tables) {
        List<Source> sources = Lists.map(join.sources(), source -> {
            Excerpt excerpt = tables.get(source.id());
            return excerpt != null && source instanceof Source.Scan scan ? scan.over(excerpt) : source;
        });
        return new RankedJoin(sources, join.where(), join.distinct(), join.order());
    }
}
