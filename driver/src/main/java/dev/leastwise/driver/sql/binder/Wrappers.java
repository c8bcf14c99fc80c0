package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Select.Output;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Merges a query into the grouped, distinct or paged subquery that is its only source, where that is exact. */
final class Wrappers {
    private Wrappers() {}

    /** Returns the merged query, or {@code outer} as it is. */
    static Select merge(Binding binding, int at, Select outer) {
        if (outer.sources().size() != 1 || !(outer.sources().get(0) instanceof Source.Derived derived)) {
            return outer;
        }
        Select inner = derived.select();
        if (outer.grouped() || Queries.isNumbered(outer) || Queries.isNumbered(inner) || !isSelfContained(outer)) {
            return outer;
        }
        Select wrapper = Selects.map(
                outer,
                inner.sources(),
                expr -> Exprs.replace(
                        expr,
                        part -> part instanceof Expr.ColumnRef column
                                ? binding.repeat(
                                        inner.outputs().get(column.column()).expr(), at)
                                : null));
        Select merged = Queries.isPaged(inner) ? overPage(wrapper, inner) : overAll(wrapper, inner);
        // Once merged, the inner query may itself be a wrapper that now merges.
        return merged == null ? outer : merge(binding, at, merged);
    }

    /** A correlated wrapper stays one, as it then flattens into an EXISTS. Nor can an EXISTS take aggregates in. */
    private static boolean isSelfContained(Select outer) {
        for (Expr expr : Selects.exprs(outer)) {
            if (Queries.contains(expr, Expr.Exists.class)) {
                return false;
            }
        }
        return !Queries.isCorrelated(outer);
    }

    private static @Nullable Select overPage(Select wrapper, Select inner) {
        List<OrderKey> order = Queries.essentialKeys(wrapper.order());
        boolean keepsOrder = order.size() <= inner.order().size()
                && order.equals(inner.order().subList(0, order.size()));
        boolean keepsRows = inner.distinct() ? keepsOutputs(wrapper, inner) : !wrapper.distinct();
        if (!wrapper.where().isEmpty() || !keepsOrder || !keepsRows) {
            return null;
        }
        BigInteger limit = wrapper.limit();
        if (inner.limit() != null) {
            BigInteger left = inner.limit().subtract(wrapper.offset()).max(BigInteger.ZERO);
            limit = limit == null ? left : limit.min(left);
        }
        return new Select(
                inner.sources(),
                inner.where(),
                inner.grouped(),
                inner.groupBy(),
                inner.having(),
                wrapper.outputs(),
                inner.distinct(),
                inner.order(),
                inner.offset().add(wrapper.offset()),
                limit);
    }

    private static @Nullable Select overAll(Select wrapper, Select inner) {
        if (inner.distinct() && !wrapper.distinct() && !keepsOutputs(wrapper, inner)) {
            return null;
        }
        List<Expr> where = new ArrayList<>(inner.where());
        List<Expr> having = new ArrayList<>(inner.having());
        for (Expr condition : wrapper.where()) {
            // Without GROUP BY there is a row even when WHERE leaves none.
            boolean onGroups =
                    inner.grouped() && (inner.groupBy().isEmpty() || Queries.contains(condition, Expr.Aggregate.class));
            if (onGroups) {
                having.add(condition);
            } else {
                Queries.addConjuncts(where, condition);
            }
        }
        Select merged = new Select(
                inner.sources(),
                List.copyOf(where),
                inner.grouped(),
                inner.groupBy(),
                List.copyOf(having),
                wrapper.outputs(),
                inner.distinct() || wrapper.distinct(),
                Queries.essentialKeys(wrapper.order()),
                wrapper.offset(),
                wrapper.limit());
        return Queries.withDefaultOrder(merged, inner.order());
    }

    /** Returns whether the wrapper selects every varying output, so that distinct rows stay distinct. */
    private static boolean keepsOutputs(Select wrapper, Select inner) {
        Set<Expr> kept = new HashSet<>(Selects.outputs(wrapper));
        for (Output output : inner.outputs()) {
            if (!(output.expr() instanceof Expr.Literal) && !kept.contains(output.expr())) {
                return false;
            }
        }
        return true;
    }
}
