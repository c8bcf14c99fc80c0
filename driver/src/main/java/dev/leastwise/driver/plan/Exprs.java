package dev.leastwise.driver.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Walks and rewrites expressions. */
public final class Exprs {
    private Exprs() {}

    /** Returns the direct operands. Those of an EXISTS are its conditions; a scalar subquery has none. */
    public static List<Expr> operands(Expr expr) {
        // Every statement is walked several times, so the commonest nodes are spared the copy.
        if (expr instanceof Expr.ColumnRef || expr instanceof Expr.Literal) {
            return List.of();
        } else if (expr instanceof Expr.Extreme e) {
            return e.operands();
        } else if (expr instanceof Expr.Compare e) {
            return List.of(e.left(), e.right());
        }
        List<Expr> operands = new ArrayList<>();
        Expr unused = mapOperands(expr, operand -> {
            operands.add(operand);
            return operand;
        });
        return operands;
    }

    /** Returns {@code expr} with {@code change} applied to each direct operand. Types are kept as they are. */
    public static Expr mapOperands(Expr expr, UnaryOperator<Expr> change) {
        if (expr instanceof Expr.Compare e) {
            return new Expr.Compare(e.operator(), change.apply(e.left()), change.apply(e.right()));
        } else if (expr instanceof Expr.And e) {
            return new Expr.And(map(e.operands(), change));
        } else if (expr instanceof Expr.Or e) {
            return new Expr.Or(map(e.operands(), change));
        } else if (expr instanceof Expr.Not e) {
            return new Expr.Not(change.apply(e.operand()));
        } else if (expr instanceof Expr.IsNull e) {
            return new Expr.IsNull(change.apply(e.operand()));
        } else if (expr instanceof Expr.In e) {
            return new Expr.In(change.apply(e.operand()), map(e.candidates(), change));
        } else if (expr instanceof Expr.Extreme e) {
            return new Expr.Extreme(e.greatest(), map(e.operands(), change), e.type());
        } else if (expr instanceof Expr.Cast e) {
            return new Expr.Cast(change.apply(e.operand()), e.type());
        } else if (expr instanceof Expr.Case e) {
            return new Expr.Case(
                    map(e.conditions(), change), map(e.results(), change), change.apply(e.otherwise()), e.type());
        } else if (expr instanceof Expr.Call e) {
            return new Expr.Call(e.function(), map(e.operands(), change), e.type());
        } else if (expr instanceof Expr.Exists e) {
            return new Expr.Exists(e.sources(), map(e.where(), change));
        } else if (expr instanceof Expr.Aggregate e) {
            return new Expr.Aggregate(
                    e.function(), change.apply(e.operand()), e.distinct(), e.fraction(), e.descending(), e.type());
        } else if (expr instanceof Expr.RowNumber e) {
            return new Expr.RowNumber(mapKeys(e.order(), change), e.type());
        }
        return expr;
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
            } else {
                collect(operands(expr), kind, found);
            }
        }
    }

    /** Returns the ids of the sources that {@code expr} reads, less those that a subquery in it brings itself. */
    public static BitSet sources(Expr expr) {
        BitSet ids = new BitSet();
        addSources(expr, ids);
        return ids;
    }

    private static void addSources(Expr expr, BitSet ids) {
        if (expr instanceof Expr.ColumnRef column) {
            ids.set(column.source());
            return;
        }
        BitSet inner = expr instanceof Expr.Exists ? new BitSet() : ids;
        for (Expr operand : operands(expr)) {
            addSources(operand, inner);
        }
        if (expr instanceof Expr.Exists exists) {
            exists.sources().forEach(source -> inner.clear(source.id()));
            ids.or(inner);
        }
    }

    public static List<Expr> map(List<Expr> exprs, UnaryOperator<Expr> change) {
        List<Expr> changed = new ArrayList<>(exprs.size());
        for (Expr expr : exprs) {
            changed.add(change.apply(expr));
        }
        return Collections.unmodifiableList(changed);
    }

    public static List<OrderKey> mapKeys(List<OrderKey> keys, UnaryOperator<Expr> change) {
        return keys.stream()
                .map(key -> new OrderKey(change.apply(key.expr()), key.descending(), key.nullsFirst()))
                .toList();
    }
}
