package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Select.Output;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Questions about bound queries, and small changes to them. */
final class Queries {
    private Queries() {}

    static boolean isPaged(Select select) {
        return select.limit() != null || select.offset().signum() > 0;
    }

    /** Returns whether the query has a ROW_NUMBER(). */
    static boolean isNumbered(Select select) {
        for (OrderKey key : select.order()) {
            if (contains(key.expr(), Expr.RowNumber.class)) {
                return true;
            }
        }
        return outputsHold(select, Expr.RowNumber.class);
    }

    static boolean outputsHold(Select select, Class<? extends Expr> kind) {
        for (Output output : select.outputs()) {
            if (contains(output.expr(), kind)) {
                return true;
            }
        }
        return false;
    }

    static boolean contains(Expr expr, Class<? extends Expr> kind) {
        return !(expr instanceof Expr.ColumnRef)
                && !Exprs.find(List.of(expr), kind).isEmpty();
    }

    /** Returns whether the query reads a source of a query around it. */
    static boolean isCorrelated(Select select) {
        BitSet read = new BitSet();
        for (Expr expr : Selects.exprs(select)) {
            read.or(Exprs.sources(expr));
        }
        for (Source source : select.sources()) {
            read.clear(source.id());
        }
        return !read.isEmpty();
    }

    /** Returns how many leading sort keys are equal wherever the outputs are. */
    private static int determinedKeys(Select select, List<OrderKey> order) {
        Set<Expr> outputs = new HashSet<>(Selects.outputs(select));
        int keys = 0;
        while (keys < order.size() && strayPart(order.get(keys).expr(), outputs, select.sources(), false) == null) {
            keys++;
        }
        return keys;
    }

    /**
     * Returns a part of {@code expr} that can vary while the {@code known} expressions do not, or null.
     *
     * @param perGroup whether aggregates and row numbers are still to be computed. If so, the part is a column
     */
    static @Nullable Expr strayPart(Expr expr, Set<Expr> known, List<Source> sources, boolean perGroup) {
        if (known.contains(expr)) {
            return null;
        } else if (expr instanceof Expr.ColumnRef column) {
            return sources.stream().anyMatch(source -> source.id() == column.source()) ? column : null;
        } else if (expr instanceof Expr.Aggregate || (expr instanceof Expr.RowNumber && !perGroup)) {
            return perGroup ? null : expr;
        }
        for (Expr operand : Exprs.operands(expr)) {
            Expr stray = strayPart(operand, known, sources, perGroup);
            if (stray != null) {
                return stray;
            }
        }
        return null;
    }

    /** Adds the conjuncts of a condition, except for TRUE. */
    static void addConjuncts(List<Expr> conjuncts, Expr condition) {
        if (condition instanceof Expr.And and) {
            for (Expr operand : and.operands()) {
                addConjuncts(conjuncts, operand);
            }
        } else if (!(condition instanceof Expr.Literal literal && Objects.equals(literal.value(), 1L))) {
            conjuncts.add(condition);
        }
    }

    /** Drops the sort keys that are constant or repeated. */
    static List<OrderKey> essentialKeys(List<OrderKey> keys) {
        Set<Expr> seen = new HashSet<>();
        List<OrderKey> essential = new ArrayList<>();
        for (OrderKey key : keys) {
            boolean constant = key.expr() instanceof Expr.Literal || key.expr() instanceof Expr.Scalar;
            if (!constant && (keys.size() == 1 || seen.add(key.expr()))) {
                essential.add(key);
            }
        }
        return List.copyOf(essential);
    }

    /** Gives a query without an order as many leading keys of {@code order} as its DISTINCT allows. */
    static Select withDefaultOrder(Select select, List<OrderKey> order) {
        if (!select.order().isEmpty()) {
            return select;
        }
        int kept = select.distinct() ? determinedKeys(select, order) : order.size();
        return with(select, select.outputs(), List.copyOf(order.subList(0, kept)));
    }

    static Select withOutputs(Select select, List<Output> outputs) {
        return with(select, outputs, select.order());
    }

    private static Select with(Select select, List<Output> outputs, List<OrderKey> order) {
        return new Select(
                select.sources(),
                select.where(),
                select.grouped(),
                select.groupBy(),
                select.having(),
                outputs,
                select.distinct(),
                order,
                select.offset(),
                select.limit());
    }

    /** Returns a source for a subquery that is evaluated on its own. The alias is empty if it has none. */
    static Source.Derived derived(Binding binding, int at, String alias, Select select, List<Output> columns) {
        if (isCorrelated(select)) {
            throw binding.refuse(
                    at,
                    "A correlated subquery with grouping, DISTINCT, paging or ROW_NUMBER()",
                    "Select the correlated column in it instead, and join it in FROM.");
        }
        int id = binding.newId();
        List<Field> fields = new ArrayList<>(columns.size());
        for (Output column : columns) {
            Expr output = column.expr();
            binding.parameters.zones.exported(output, new Expr.ColumnRef(id, fields.size(), output.type()));
            fields.add(new Field(column.label(), output.type(), ""));
        }
        return new Source.Derived(id, alias.isEmpty() ? "subquery" : alias, select, List.copyOf(fields));
    }
}
