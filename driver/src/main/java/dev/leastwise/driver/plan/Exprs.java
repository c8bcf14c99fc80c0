package dev.leastwise.driver.plan;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.type.Promotion;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Walks and rewrites expressions. None of these looks into the plan of a subquery. */
public final class Exprs {
    private Exprs() {}

    /** Returns {@code expr} with {@code change} applied to each direct operand. Types are kept as they are. */
    public static Expr mapOperands(Expr expr, UnaryOperator<Expr> change) {
        return expr instanceof Expr.Leaf ? expr : expr.withOperands(Lists.map(expr.operands(), change));
    }

    /** Replaces each outermost subtree for which {@code replacement} gives something. */
    public static Expr replace(Expr expr, Function<Expr, @Nullable Expr> replacement) {
        Expr replaced = replacement.apply(expr);
        return replaced != null ? replaced : mapOperands(expr, operand -> replace(operand, replacement));
    }

    /** Returns the outermost subtrees of a kind, each once, from left to right. */
    public static <T extends Expr> Set<T> find(Collection<? extends Expr> exprs, Class<T> kind) {
        Set<T> found = new LinkedHashSet<>();
        collect(exprs, kind, found);
        return found;
    }

    private static <T extends Expr> void collect(Collection<? extends Expr> exprs, Class<T> kind, Set<T> found) {
        for (Expr expr : exprs) {
            if (kind.isInstance(expr)) {
                found.add(kind.cast(expr));
            } else if (!(expr instanceof Expr.Leaf)) {
                collect(expr.operands(), kind, found);
            }
        }
    }

    /** Returns whether any subtree passes a test. */
    public static boolean any(Collection<? extends Expr> exprs, Predicate<Expr> test) {
        for (Expr expr : exprs) {
            if (test.test(expr) || (!(expr instanceof Expr.Leaf) && any(expr.operands(), test))) {
                return true;
            }
        }
        return false;
    }

    public static boolean contains(Expr expr, Class<? extends Expr> kind) {
        return any(List.of(expr), kind::isInstance);
    }

    /** Returns whether {@code expr} holds a subquery that will not simply be a function of its operands. */
    public static boolean hasSubquery(Expr expr) {
        return any(List.of(expr), part -> part instanceof Expr.Exists || part instanceof Expr.Scalar);
    }

    /** Returns the largest subtrees that pass a test and are not literals, each once. */
    public static List<Expr> largestParts(List<Expr> exprs, Predicate<Expr> test) {
        List<Expr> parts = new ArrayList<>();
        for (Expr expr : exprs) {
            if (!test.test(expr)) {
                parts.addAll(largestParts(expr.operands(), test));
            } else if (!(expr instanceof Expr.Literal)) {
                parts.add(expr);
            }
        }
        return Lists.distinct(parts);
    }

    /**
     * Returns the largest subtrees that can be stored before some sources are there. What can fail is left for later, when it
     * meets only the rows that SQL would give it.
     */
    public static List<Expr> safeParts(List<Expr> exprs, BitSet later) {
        return largestParts(
                exprs,
                part -> !sources(part).intersects(later)
                        && !(part instanceof Expr.Random)
                        && (part instanceof Expr.Exists || !canFail(part)));
    }

    /** Returns whether {@code expr} reads no source but some. */
    public static boolean readsOnly(Expr expr, BitSet ids) {
        BitSet others = sources(expr);
        others.andNot(ids);
        return others.isEmpty();
    }

    /** Returns the ids of the sources that {@code expr} reads. */
    public static BitSet sources(Expr expr) {
        BitSet ids = new BitSet();
        addSources(expr, ids);
        return ids;
    }

    private static void addSources(Expr expr, BitSet ids) {
        if (expr instanceof Expr.ColumnRef column) {
            ids.set(column.source());
        } else if (!(expr instanceof Expr.Leaf)) {
            for (Expr operand : expr.operands()) {
                addSources(operand, ids);
            }
        }
    }

    /** Returns false only if {@code expr} has a value for every row, so that a rewrite may evaluate it on any. */
    public static boolean canFail(Expr expr) {
        return any(
                List.of(expr),
                part -> (part instanceof Expr.Call call && !call.function().equals(Equality.DISTINCT))
                        || part instanceof Expr.Lookup
                        || part instanceof Expr.Mapped
                        || (part instanceof Expr.Cast cast
                                && !Promotion.widens(cast.operand().type(), cast.type())));
    }

    /** Returns the operands of a condition's ANDs, from left to right and without any TRUE. */
    public static List<Expr> conjuncts(Expr condition) {
        if (!(condition instanceof Expr.And)) {
            return condition.equals(Expr.Literal.TRUE) ? List.of() : List.of(condition);
        }
        List<Expr> conjuncts = new ArrayList<>();
        for (Expr operand : condition.operands()) {
            conjuncts.addAll(conjuncts(operand));
        }
        return conjuncts;
    }

    /** Returns whether one of the conditions is the constant FALSE or NULL. */
    public static boolean neverHold(List<Expr> conditions) {
        for (Expr condition : conditions) {
            if (condition instanceof Expr.Literal && !condition.equals(Expr.Literal.TRUE)) {
                return true;
            }
        }
        return false;
    }
}
