package dev.leastwise.driver.execution;

import dev.leastwise.driver.cache.Sized;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.context.CacheKey;
import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Evidence;
import dev.leastwise.driver.execution.context.Findings;
import dev.leastwise.driver.execution.context.MaterializedRows;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.context.StoredTable;
import dev.leastwise.driver.execution.cursor.Span;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The subqueries and unions that a step reads as tables. Each is planned and computed only if the cache lacks it. */
public final class StoredSubqueries {
    private final Map<List<? extends LogicalPlan>, StoredTable> tables = new HashMap<>();
    private final List<StoredTable> inOrder = new ArrayList<>();

    /** A step with the subqueries that it reads. */
    record Using<T>(StoredSubqueries subqueries, Step<T> step) implements Step<T> {
        @Override
        public Prepared<T> prepare(Context context) {
            Findings findings = subqueries.inOrder.isEmpty() ? null : subqueries.findings(context);
            return Dependence.prepare(findings, step::prepare, subqueries.readableIn(context));
        }

        @Override
        public Step<T> forPage(Span page) {
            return new Using<>(subqueries, step.forPage(page));
        }
    }

    /** A subquery, of which all columns are stored at once. */
    private record Whole(LogicalPlan.Query query) implements StoredTable {
        @Override
        public List<Column> columns(int[] wanted, Context context) {
            return Arrays.stream(wanted).mapToObj(rows(context).columns()::get).toList();
        }

        @Override
        public int rowCount(Context context) {
            return rows(context).rowCount();
        }

        private MaterializedRows rows(Context context) {
            return context.cached(new CacheKey<>(MaterializedRows.class, query), building -> {
                MaterializedRows rows = PhysicalPlanner.stored(query)
                        .prepare(building.running())
                        .run();
                return new Sized<>(rows, rows.bytes());
            });
        }

        @Override
        public Findings findings(Context context) {
            return context.findingsOf(
                    query,
                    preparing ->
                            PhysicalPlanner.stored(query).prepare(preparing).findings());
        }
    }

    /** Finds those among the sources of a join, and of each EXISTS in it or in some more expressions. */
    public StoredSubqueries(RankedJoin join, List<Expr> exprs) {
        add(join, exprs);
    }

    private void add(RankedJoin join, List<Expr> exprs) {
        for (Source source : join.sources()) {
            if (!(source instanceof Source.Scan)) {
                StoredTable table = source instanceof Source.Subquery subquery
                        ? new Whole(subquery.query())
                        : new StoredUnion((Source.Union) source.withId(0));
                tables.put(source.inputs(), table);
                inOrder.add(table);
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
        for (StoredTable table : inOrder) {
            findings = findings.and(context.admit(table.findings(context.with(Evidence.REAL_ROWS))));
        }
        return findings;
    }

    public Context readableIn(Context context) {
        return context.reading(tables);
    }
}
