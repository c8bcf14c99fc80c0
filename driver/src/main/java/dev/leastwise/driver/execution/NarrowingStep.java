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
import dev.leastwise.driver.execution.scan.ScannedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * Plans a join over excerpts of its large tables, where most of their rows cannot matter: those that statistics and
 * partition keys rule out, or that come after the first few of an order.
 *
 * @param firstRows how many rows of a sorted table are wanted, or 0 for any
 */
record NarrowingStep<T>(RankedJoin join, int firstRows, Function<RankedJoin, Step<T>> planner) implements Step<T> {
    /** The table to read for each source that has an excerpt, by its id. */
    private record Excerpts(Map<Integer, Excerpt> tables) {}

    static <T> Step<T> around(RankedJoin join, Span wanted, Function<RankedJoin, Step<T>> planner) {
        BigInteger end = wanted.to();
        // Who asks for a later page will ask for more, and is better served by an index.
        boolean fewFirst = join.sources().size() == 1
                && !join.order().isEmpty()
                && join.distinct() == null
                && wanted.from().signum() == 0
                && end != null
                && end.compareTo(BigInteger.valueOf(BestRows.MOST_WANTED)) <= 0
                && !Exprs.any(join.exprs(), Expr.Exists.class::isInstance);
        for (Source source : join.sources()) {
            if ((fewFirst || !join.where().isEmpty()) && mayNarrow(source)) {
                return new NarrowingStep<>(join, fewFirst && end != null ? end.intValue() : 0, planner);
            }
        }
        return planner.apply(join);
    }

    private static boolean mayNarrow(Source source) {
        return source instanceof Source.Scan scan && !(scan.table() instanceof Excerpt) && ScannedColumns.isLarge(scan);
    }

    @Override
    public Prepared<T> prepare(Context context) {
        Map<Integer, Excerpt> tables = context.hasRealRows() ? excerpts(context) : Map.of();
        List<Source> sources = Lists.map(
                join.sources(),
                source -> source instanceof Source.Scan scan && tables.containsKey(scan.id())
                        ? new Source.Scan(
                                scan.id(),
                                scan.alias(),
                                scan.name(),
                                Objects.requireNonNull(tables.get(scan.id())),
                                scan.fields())
                        : source);
        return planner.apply(
                        tables.isEmpty() ? join : new RankedJoin(sources, join.where(), join.distinct(), join.order()))
                .prepare(context);
    }

    /** The choice is cached, so that the next page finds the index of this one. */
    private Map<Integer, Excerpt> excerpts(Context context) {
        if (firstRows > 0) {
            Map<Integer, Excerpt> best = cached(join, firstRows, context, building -> {
                Excerpt rows = BestRows.find(join, firstRows, building);
                return rows == null ? Map.of() : Map.of(join.sources().get(0).id(), rows);
            });
            if (!best.isEmpty()) {
                return best;
            }
        }
        // A threshold on the first sort key is a slice of an index that other thresholds share.
        Expr sortedBy = join.order().isEmpty() ? null : join.order().get(0).expr();
        List<Expr> filters = Lists.filter(
                join.where(),
                condition -> Terms.isTerm(condition)
                        && !(sortedBy instanceof Expr.ColumnRef && JoinView.isSlice(condition, sortedBy)));
        return filters.isEmpty()
                ? Map.of()
                : cached(new RankedJoin(join.sources(), filters), 0, context, building -> pruned(filters, building));
    }

    private static Map<Integer, Excerpt> cached(
            RankedJoin key, int rows, Context context, Function<Context, Map<Integer, Excerpt>> find) {
        return context.cached(new CacheKey<>(Excerpts.class, key, List.of((long) rows)), building -> {
                    Map<Integer, Excerpt> tables = find.apply(building);
                    long bytes = 0;
                    for (Excerpt excerpt : tables.values()) {
                        bytes += excerpt.bytes();
                    }
                    return new Sized<>(new Excerpts(tables), bytes);
                })
                .tables();
    }

    private Map<Integer, Excerpt> pruned(List<Expr> filters, Context context) {
        Map<Integer, Excerpt> tables = new HashMap<>();
        for (Source source : join.sources()) {
            List<Expr> own = Lists.filter(filters, filter -> Terms.sourceOf(filter) == source.id());
            if (source instanceof Source.Scan scan
                    && mayNarrow(scan)
                    && !ScannedColumns.of(scan, own).isAtHand(context)) {
                Excerpt excerpt = Excerpt.pruned(scan, own, context.memory());
                if (excerpt != null) {
                    tables.put(scan.id(), excerpt);
                }
            }
        }
        return tables;
    }
}
