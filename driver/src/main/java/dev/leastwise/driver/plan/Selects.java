package dev.leastwise.driver.plan;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;

/** Walks, makes and rewrites whole queries. */
public final class Selects {
    /** A LIMIT up to this makes a result small enough to treat like an input table. */
    private static final BigInteger SMALL_LIMIT = BigInteger.valueOf(1_000_000);

    private Selects() {}

    /** Returns {@code SELECT outputs FROM sources WHERE where}. */
    public static Select plain(List<Source> sources, List<Expr> where, List<Expr> outputs) {
        return ordered(sources, where, outputs, false, List.of());
    }

    /** Returns a query with no grouping and no paging. */
    public static Select ordered(
            List<Source> sources, List<Expr> where, List<Expr> outputs, boolean distinct, List<OrderKey> order) {
        return new Select(
                sources,
                where,
                false,
                List.of(),
                List.of(),
                unlabelled(outputs),
                distinct,
                order,
                BigInteger.ZERO,
                null);
    }

    public static List<Select.Output> unlabelled(Collection<? extends Expr> exprs) {
        List<Select.Output> outputs = new ArrayList<>(exprs.size());
        for (Expr expr : exprs) {
            outputs.add(new Select.Output("", expr));
        }
        return outputs;
    }

    public static List<Expr> outputs(Select select) {
        List<Expr> exprs = new ArrayList<>(select.outputs().size());
        for (Select.Output output : select.outputs()) {
            exprs.add(output.expr());
        }
        return exprs;
    }

    public static List<Expr> keys(List<OrderKey> order) {
        List<Expr> exprs = new ArrayList<>(order.size());
        for (OrderKey key : order) {
            exprs.add(key.expr());
        }
        return exprs;
    }

    /** Returns the expressions of every clause. */
    public static List<Expr> exprs(Select select) {
        List<Expr> exprs = outputs(select);
        exprs.addAll(select.where());
        exprs.addAll(select.groupBy());
        exprs.addAll(select.having());
        exprs.addAll(keys(select.order()));
        return exprs;
    }

    /** Returns the query over other sources, with each expression changed, the conditions first. */
    public static Select map(Select select, List<Source> sources, UnaryOperator<Expr> change) {
        List<Expr> where = Exprs.map(select.where(), change);
        List<Expr> groupBy = Exprs.map(select.groupBy(), change);
        List<Expr> having = Exprs.map(select.having(), change);
        List<Select.Output> outputs = new ArrayList<>(select.outputs().size());
        for (Select.Output output : select.outputs()) {
            outputs.add(new Select.Output(output.label(), change.apply(output.expr())));
        }
        return new Select(
                sources,
                where,
                select.grouped(),
                groupBy,
                having,
                List.copyOf(outputs),
                select.distinct(),
                Exprs.mapKeys(select.order(), change),
                select.offset(),
                select.limit());
    }

    /** Returns {@code sources} and those of every EXISTS in {@code exprs}, at any depth. */
    public static List<Source> allSources(List<Source> sources, List<Expr> exprs) {
        List<Source> all = new ArrayList<>(sources);
        for (Expr.Exists exists : Exprs.find(exprs, Expr.Exists.class)) {
            all.addAll(allSources(exists.sources(), exists.where()));
        }
        return all;
    }

    /** Returns an id above those of {@link #allSources}. */
    public static int unusedId(List<Source> sources, List<Expr> exprs) {
        int id = 0;
        for (Source source : allSources(sources, exprs)) {
            id = Math.max(id, source.id() + 1);
        }
        return id;
    }

    /** Returns whether {@code select} is in random order. */
    public static boolean isShuffled(Select select) {
        return !Exprs.find(exprs(select), Expr.Random.class).isEmpty();
    }

    /** Returns whether a subquery of {@code select}, at any depth, is in random order. */
    public static boolean hasShuffledSubquery(Select select) {
        List<Expr> exprs = exprs(select);
        List<Select> subqueries = new ArrayList<>();
        for (Source source : allSources(select.sources(), exprs)) {
            if (source instanceof Source.Derived derived) {
                subqueries.add(derived.select());
            }
        }
        for (Expr.Scalar scalar : Exprs.find(exprs, Expr.Scalar.class)) {
            subqueries.add(scalar.select());
        }
        for (Select subquery : subqueries) {
            if (isShuffled(subquery) || hasShuffledSubquery(subquery)) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether {@code select} can have far more rows than its files, so that visiting them all is dear. */
    public static boolean multipliesRows(Select select) {
        if (select.grouped() || (select.limit() != null && select.limit().compareTo(SMALL_LIMIT) <= 0)) {
            return false;
        }
        return select.sources().size() > 1
                || (select.sources().size() == 1
                        && select.sources().get(0) instanceof Source.Derived derived
                        && multipliesRows(derived.select()));
    }
}
