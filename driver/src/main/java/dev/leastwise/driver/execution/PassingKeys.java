package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.KeySieve;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.ranked.LoadedColumns;
import dev.leastwise.driver.execution.scan.FilteredTable;
import dev.leastwise.driver.execution.scan.ScannedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is learnt by filtering one table of a join.
 *
 * @param streamed whether the join can read a {@link FilteredTable} in its place
 * @param sieves the keys of the rows that pass, by their column; none if most rows do
 */
record PassingKeys(boolean streamed, Map<Expr, KeySieve> sieves) {
    private static final PassingKeys NOTHING = new PassingKeys(false, Map.of());

    /**
     * Filters a table, unless the cache has the outcome. A condition that fails on a value leaves the table as it is,
     * since the join may never reach that row.
     *
     * @param later expressions whose columns will be wanted afterwards, so that a file is not read twice
     */
    static PassingKeys of(
            Source table,
            List<Expr> conditions,
            List<Expr> keys,
            boolean mayStream,
            List<Expr> later,
            Context context) {
        RankedJoin rows = new RankedJoin(List.of(table), conditions);
        List<Expr> read = Lists.concat(keys, List.copyOf(Exprs.find(later, Expr.ColumnRef.class)));
        return context.cached(
                new CacheKey<>(PassingKeys.class, rows, Lists.concat(keys, List.of(mayStream))), building -> {
                    PassingKeys found = Objects.requireNonNullElse(
                            Failure.unlessAValueFails(
                                    () -> mayStream && table instanceof Source.Scan scan && canStream(scan, building)
                                            ? streamed(scan, conditions, keys, read, building)
                                            : loaded(table, conditions, keys, read, building)),
                            NOTHING);
                    return new Sized<>(
                            found,
                            found.sieves.values().stream()
                                    .mapToLong(KeySieve::bytes)
                                    .sum());
                });
    }

    private static boolean canStream(Source.Scan scan, Context context) {
        return ScannedColumns.isLarge(scan)
                && ScannedColumns.of(scan, List.of()).isColumnar(context.memory());
    }

    private static PassingKeys streamed(
            Source.Scan scan, List<Expr> conditions, List<Expr> keys, List<Expr> read, Context context) {
        Source table = scan.over(new FilteredTable(scan, conditions));
        LoadedColumns loaded = LoadedColumns.load(List.of(table), List.of(), read, context);
        int kept = loaded.rowCount(table, context);
        boolean few = kept <= scan.table().rowCount(context.memory()) / 2;
        return new PassingKeys(true, few ? sieves(loaded, keys, kept, null, context) : Map.of());
    }

    private static PassingKeys loaded(
            Source table, List<Expr> conditions, List<Expr> keys, List<Expr> read, Context context) {
        LoadedColumns loaded = LoadedColumns.load(List.of(table), List.of(), Lists.concat(conditions, read), context);
        int rowCount = loaded.rowCount(table, context);
        int[] rows = loaded.filter(table, null, conditions, context);
        return rows == null || rows.length > rowCount / 2
                ? NOTHING
                : new PassingKeys(false, sieves(loaded, keys, rowCount, rows, context));
    }

    private static Map<Expr, KeySieve> sieves(
            LoadedColumns loaded, List<Expr> keys, int rowCount, int @Nullable [] rows, Context context) {
        Map<Expr, KeySieve> sieves = new LinkedHashMap<>();
        for (Expr key : keys) {
            sieves.put(key, new KeySieve(loaded.gather(key, rowCount, null, context.memory()), rows, context.memory()));
        }
        return sieves;
    }
}
