package dev.leastwise.driver.execution;

import dev.leastwise.driver.column.KeySieve;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.ranked.Conjuncts;
import dev.leastwise.driver.execution.ranked.DisjointSets;
import dev.leastwise.driver.execution.scan.FilteredTable;
import dev.leastwise.driver.plan.Equality;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.plan.Wanted;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Filters the tables of one join before it is loaded, from the smallest up. Each that loses half its rows leaves a sieve
 * of its join keys, which filters the later tables and the subqueries that are correlated by those keys. A large Parquet
 * table is filtered as it is read. No choice depends on which columns are cached, since the order of ties must not.
 */
final class EarlyFilters {
    private final Context context;
    private final RankedJoin join;
    private final List<Expr> read;
    private final Conjuncts conjuncts;
    private final List<Source> sources;
    private final List<Expr> where;
    private final DisjointSets equalColumns = new DisjointSets();

    /** The columns that are equal to another, here or in a subquery. */
    private final Set<Expr> keys = new LinkedHashSet<>();

    /** By the column that stands for some equal ones. A later sieve comes from rows that passed the earlier. */
    private final Map<Expr, KeySieve> sieves = new HashMap<>();

    private final Set<Object> loadedTables = new HashSet<>();

    /** Takes what is read from the rows of the join. */
    EarlyFilters(RankedJoin join, List<Expr> read, Context context) {
        this.context = context;
        this.join = join;
        this.read = read;
        this.conjuncts = Conjuncts.of(join);
        this.sources = new ArrayList<>(join.sources());
        this.where = new ArrayList<>(join.where());
        for (Equality equality : conjuncts.equalities) {
            Expr left = Terms.bare(equality.left());
            Expr right = Terms.bare(equality.right());
            if (Terms.isWholeColumn(left) && Terms.isWholeColumn(right)) {
                equalColumns.union(left, right);
                Collections.addAll(keys, left, right);
            }
        }
        for (Expr.Nested nested : Exprs.find(Lists.concat(where, read), Expr.Nested.class)) {
            keys.addAll(Lists.filter(Lists.map(nested.operands(), Terms::bare), Terms::isWholeColumn));
        }
    }

    /** Returns the join over filtered tables, and with the subqueries of its conditions filtered. */
    RankedJoin apply() {
        List<Source> tables = new ArrayList<>(sources);
        List<Expr.Exists> required = new ArrayList<>();
        for (Expr condition : where) {
            if (condition instanceof Expr.Exists exists && !Terms.isConstant(exists)) {
                required.add(exists);
            }
        }
        tables.sort(Comparator.comparingLong(EarlyFilters::weight));
        required.sort(Comparator.comparingLong(exists -> weight(exists.plan())));
        List<Expr> done = new ArrayList<>();
        while (true) {
            Source table = tables.stream()
                    .filter(each -> !conditionsOn(each).isEmpty())
                    .findFirst()
                    .orElse(null);
            if (!required.isEmpty() && (table == null || weight(required.get(0).plan()) < weight(table))) {
                Expr.Exists exists = required.remove(0);
                done.add(filtered(exists, true));
                where.set(where.indexOf(exists), done.get(done.size() - 1));
            } else if (table != null) {
                tables.remove(table);
                filter(table);
            } else {
                return new RankedJoin(
                        sources,
                        Lists.map(where, condition -> done.contains(condition) ? condition : inExists(condition)),
                        join.distinct(),
                        join.order());
            }
        }
    }

    /** Returns the bytes of the largest table that a plan reads. */
    private static long weight(LogicalPlan plan) {
        long weight = plan instanceof Source.Scan scan ? scan.table().fileBytes() : 0;
        for (LogicalPlan input : plan.inputs()) {
            weight = Math.max(weight, weight(input));
        }
        return weight;
    }

    /** Returns the sieves, and then the table's own filters. Those on the first sort key change from page to page. */
    private List<Expr> conditionsOn(Source table) {
        List<Expr> conditions = new ArrayList<>();
        for (Expr key : keysOf(table)) {
            KeySieve sieve = sieveOf(key);
            if (sieve != null) {
                conditions.add(new Expr.Sieved(key, sieve));
            }
        }
        Expr sortedBy = join.order().isEmpty() ? null : join.order().get(0).expr();
        conditions.addAll(Lists.filter(
                conjuncts.filtersOn(table.id()),
                filter -> Terms.isTerm(filter)
                        && !Exprs.any(
                                List.of(filter),
                                part -> part instanceof Expr.Nested
                                        || part instanceof Expr.Outer
                                        || part.equals(sortedBy))));
        return conditions;
    }

    private List<Expr> keysOf(Source table) {
        return Lists.filter(keys, key -> Terms.sourceOf(key) == table.id());
    }

    private @Nullable KeySieve sieveOf(Expr column) {
        return sieves.get(equalColumns.find(Terms.bare(column)));
    }

    private void filter(Source table) {
        if (table instanceof Source.Scan scan) {
            filterFiles(scan, conditionsOn(scan));
        } else if (table instanceof Source.Subquery subquery) {
            filterSubquery(subquery, conditionsOn(subquery));
        }
    }

    /** A table that the join has twice is loaded once, rather than read twice, unless a partner's keys filter it. */
    private void filterFiles(Source.Scan scan, List<Expr> conditions) {
        List<Source> uses =
                Lists.filter(join.sources(), other -> other.withId(scan.id()).equals(scan));
        boolean mayStream = (uses.size() == 1 || conditions.get(0) instanceof Expr.Sieved)
                && !loadedTables.contains(scan.table().identity());
        List<Expr> later = Lists.concat(read, Lists.filter(where, each -> !conditions.contains(each)));
        PassingKeys passing = PassingKeys.of(scan, conditions, keysOf(scan), mayStream, later, context);
        pass(passing);
        if (passing.streamed()) {
            sources.set(sources.indexOf(scan), scan.over(new FilteredTable(scan, conditions)));
            where.removeAll(conditions);
        } else {
            loadedTables.add(scan.table().identity());
        }
    }

    private void filterSubquery(Source.Subquery subquery, List<Expr> conditions) {
        Source narrowed = subquery.shared() ? subquery : (Source) subquery.mapInputs(query -> sieved(subquery));
        sources.set(sources.indexOf(subquery), narrowed);
        // Other subqueries may never be stored, and EXPLAIN computes no aggregate.
        if (subquery.query() instanceof LogicalPlan.Aggregate
                && context.purpose().runs()) {
            Context storing =
                    new StoredSubqueries(new RankedJoin(List.of(narrowed), List.of()), List.of()).readableIn(context);
            pass(PassingKeys.of(narrowed, conditions, keysOf(narrowed), false, List.of(), storing));
        }
    }

    private LogicalPlan.Query sieved(Source.Subquery subquery) {
        LogicalPlan.Query query = subquery.query();
        for (Expr key : keysOf(subquery)) {
            query = Sieving.output(query, ((Expr.ColumnRef) key).column(), sieveOf(key));
        }
        return query;
    }

    private void pass(PassingKeys passing) {
        passing.sieves().forEach((key, sieve) -> sieves.put(equalColumns.find(key), sieve));
    }

    private Expr inExists(Expr condition) {
        return Exprs.replace(
                condition,
                part -> part instanceof Expr.Exists exists && !Terms.isConstant(exists)
                        ? filtered(exists, false)
                        : null);
    }

    /** @param required whether every answer passes it, so that its keys sieve those here in turn */
    private Expr.Exists filtered(Expr.Exists exists, boolean required) {
        RankedJoin rows = exists.plan();
        if (!Sieving.suits(rows, rows.exprs())) {
            return exists;
        }
        List<Correlation> correlations = Correlation.allOf(exists);
        List<Expr> given = new ArrayList<>();
        for (Correlation each : Sieving.hasLargeTable(rows) ? correlations : List.<Correlation>of()) {
            KeySieve sieve = sieveOf(each.outer());
            if (sieve != null) {
                given.add(new Expr.Sieved(each.inner(), sieve));
            }
        }
        EarlyFilters inner = new EarlyFilters(rows.withWhere(Lists.concat(given, rows.where())), List.of(), context);
        inner.keys.addAll(required ? Lists.map(correlations, Correlation::inner) : List.of());
        RankedJoin narrowed = inner.apply().mapExprs(inner::inLookups);
        for (Correlation each : required ? correlations : List.<Correlation>of()) {
            KeySieve sieve = inner.sieveOf(each.inner());
            if (sieve != null) {
                sieves.put(equalColumns.find(each.outer()), sieve);
            }
        }
        return new Expr.Exists(narrowed, exists.operands());
    }

    /** Returns an expression whose correlated values are worked out only for the keys that answers can have. */
    Expr inLookups(Expr expr) {
        return Exprs.replace(expr, part -> {
            if (!(part instanceof Expr.Lookup lookup && lookup.wanted() instanceof Wanted.Value)) {
                return null;
            }
            LogicalPlan.Query plan = lookup.plan();
            for (int i = 0; i < lookup.operands().size(); i++) {
                plan = Sieving.output(plan, i, sieveOf(lookup.operands().get(i)));
            }
            return new Expr.Lookup((Project) plan, lookup.wanted(), lookup.operands(), lookup.type());
        });
    }
}
