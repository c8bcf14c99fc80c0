package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Evidence;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The subqueries that a step reads as tables. Each is planned and computed only if the cache lacks it. */
public final class StoredSubqueries {
    private final List<LogicalPlan.Query> queries = new ArrayList<>();

    /** A step with the subqueries that it reads. */
    record Using<T>(StoredSubqueries subqueries, Step<T> step) implements Step<T> {
        @Override
        public Prepared<T> prepare(Context context) {
            Findings findings = subqueries.queries.isEmpty() ? null : subqueries.findings(context);
            return Dependence.prepare(findings, step::prepare, subqueries.readableIn(context));
        }
    }

    /** Finds those among the sources of a join, and of each EXISTS in it or in some more expressions. */
    public StoredSubqueries(RankedJoin join, List<Expr> exprs) {
        add(join, exprs);
    }

    private void add(RankedJoin join, List<Expr> exprs) {
        for (Source source : join.sources()) {
            if (source instanceof Source.Subquery subquery) {
                queries.add(subquery.query());
            }
        }
        for (Expr.Exists exists : Exprs.find(Lists.concat(join.exprs(), exprs), Expr.Exists.class)) {
            if (!Terms.isConstant(exists)) {
                add(exists.inline(0), List.of());
            }
        }
    }

    /** Returns the findings of them all, once they are admitted. */
    public Findings findings(Context context) {
        Findings findings = Findings.NONE;
        for (LogicalPlan.Query query : queries) {

            findings = findings.and(context.admit(context.with(Evidence.REAL_ROWS)
                    .findingsOf(
                            query,
                            preparing -> PhysicalPlanner.stored(query)
                                    .prepare(preparing)
                                    .findings())));
        }
        return findings;
    }

    public Context readableIn(Context context) {
        Map<LogicalPlan.Query, Function<Context, MaterializedRows>> readers = new HashMap<>();
        queries.forEach(query -> readers.put(
                query,
                reading -> reading.cached(new CacheKey<>(MaterializedRows.class, query), building -> {
                    MaterializedRows rows = PhysicalPlanner.stored(query)
                            .prepare(building.running())
                            .run();
                    return new Sized<>(rows, rows.bytes());
                })));
        return context.reading(readers);
    }
}
