package dev.leastwise.driver.execution;

import dev.leastwise.driver.execution.aggregate.Aggregation;
import dev.leastwise.driver.execution.ranked.Terms;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Restates a query as one that is a step simpler, most often by putting a part of it in a subquery. */
final class Rewrites {
    private Rewrites() {}

    static Select unpaged(Select select) {
        return inOrder(select, select.order());
    }

    /** Returns a query with no grouping in another order, and without its paging. */
    static Select inOrder(Select select, List<OrderKey> order) {
        return Selects.ordered(select.sources(), select.where(), Selects.outputs(select), select.distinct(), order);
    }

    /** Returns a query over the table of groups, with HAVING as its filter. */
    static Select overGroups(Select select) {
        return over(Aggregation.core(select), select, select.having(), select.distinct());
    }

    /** Returns DISTINCT as a GROUP BY. The sort keys are functions of the outputs, so they split no group. */
    static Select distinctAsGroups(Select select) {
        List<Expr> keys = Selects.outputs(select);
        for (Expr key : Selects.keys(select.order())) {
            if (!Terms.isFunctionOf(key, keys)) {
                keys.add(key);
            }
        }
        return new Select(
                select.sources(),
                select.where(),
                true,
                keys,
                List.of(),
                select.outputs(),
                false,
                select.order(),
                select.offset(),
                select.limit());
    }

    /** Returns a query that sorts the stored outputs and sort keys of {@code select}. */
    static Select sortedAfterwards(Select select) {
        Set<Expr> columns = new LinkedHashSet<>(Selects.outputs(select));
        columns.addAll(Selects.keys(select.order()));
        Select unsorted =
                Selects.ordered(select.sources(), select.where(), List.copyOf(columns), select.distinct(), List.of());
        return over(unsorted, select, List.of(), false);
    }

    /**
     * Returns the outputs, order and paging of {@code outer}, read from the columns of {@code inner}.
     *
     * @param where is also written in terms of what {@code inner} reads
     */
    static Select over(Select inner, Select outer, List<Expr> where, boolean distinct) {
        int id = Selects.unusedId(List.of(), Selects.exprs(outer));
        Map<Expr, Expr> columns = new HashMap<>();
        List<Field> fields = new ArrayList<>();
        for (Expr column : Selects.outputs(inner)) {
            columns.putIfAbsent(column, new Expr.ColumnRef(id, fields.size(), column.type()));
            fields.add(new Field("column" + fields.size(), column.type(), ""));
        }
        Select rest = new Select(
                List.of(new Source.Derived(id, "", inner, fields)),
                where,
                false,
                List.of(),
                List.of(),
                outer.outputs(),
                distinct,
                outer.order(),
                outer.offset(),
                outer.limit());
        return Selects.map(
                rest,
                rest.sources(),
                expr -> Exprs.replace(expr, part -> part instanceof Expr.Literal ? part : columns.get(part)));
    }
}
