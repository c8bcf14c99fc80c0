package dev.leastwise.driver.execution;

import dev.leastwise.driver.column.KeySieve;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.ranked.Conjuncts;
import dev.leastwise.driver.execution.scan.ScannedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says which plans gain by a {@link KeySieve}, and puts one inside a subquery. */
final class Sieving {
    private Sieving() {}

    /**
     * Returns false for a join with a score, whose index other questions share, and for one that may choose different
     * members, which are recognised by their equal rows.
     */
    static boolean suits(RankedJoin join, List<Expr> exprs) {
        if (Exprs.any(exprs, part -> part instanceof Expr.Extreme && !Terms.lieInOneTable(List.of(part)))) {
            return false;
        }
        return distinctTables(join) == join.sources().size()
                || !Conjuncts.of(join).hasComparisons();
    }

    static int distinctTables(RankedJoin join) {
        return Lists.distinct(Lists.map(join.sources(), source -> source.withId(0)))
                .size();
    }

    static boolean hasLargeTable(LogicalPlan plan) {
        List<LogicalPlan> nodes = new ArrayList<>();
        Plans.visit(plan, nodes::add, expr -> {});
        return !Lists.filter(nodes, node -> node instanceof Source source && ScannedColumns.isLarge(source))
                .isEmpty();
    }

    /** Returns a query that may leave out the rows of which one output fails a sieve. */
    static LogicalPlan.Query output(LogicalPlan.Query query, int output, @Nullable KeySieve sieve) {
        Expr key = Terms.bare(query.outputs().get(output));
        if (sieve == null
                || !Terms.isWholeColumn(key)
                || !(query.input() instanceof RankedJoin rows)
                || !suits(rows, Plans.exprs(query))
                || !hasLargeTable(query)) {
            return query;
        }
        if (rows.sources().size() == 1 && rows.sources().get(0) instanceof Source.Subquery inner && !inner.shared()) {
            LogicalPlan.Query below = output(inner.query(), ((Expr.ColumnRef) key).column(), sieve);
            return (LogicalPlan.Query) query.withInput(rows.mapInputs(source -> source.mapInputs(old -> below)));
        }
        return (LogicalPlan.Query)
                query.withInput(rows.withWhere(Lists.concat(List.of(new Expr.Sieved(key, sieve)), rows.where())));
    }
}
