package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ExprText;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.sql.syntax.Syntax;
import dev.leastwise.driver.type.SqlType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks that an expression has one value among the rows that GROUP BY or DISTINCT makes one. */
final class Grouping {
    private final Binding binding;
    private final List<Source> sources;
    private final List<Expr> keys;
    private final Map<Expr, Integer> positions = new HashMap<>();
    private final boolean groupBy;

    private Grouping(Binding binding, List<Source> sources, List<Expr> keys, boolean groupBy) {
        this.binding = binding;
        this.sources = sources;
        this.keys = keys;
        this.groupBy = groupBy;
        for (int i = 0; i < keys.size(); i++) {
            positions.put(keys.get(i), i);
        }
    }

    static Grouping ofGroupBy(Binding binding, List<Source> sources, List<Expr> keys) {
        return new Grouping(binding, sources, keys, true);
    }

    static Grouping ofDistinct(Binding binding, List<Source> sources, List<Output> outputs) {
        return new Grouping(binding, sources, outputs.stream().map(Output::expr).toList(), false);
    }

    /**
     * Returns {@code bound} in a form that reaches columns only through keys and aggregates. Typing may have dissolved
     * a key, as {@code NOT (a < b)} becomes {@code a >= b}, so a second try binds with the keys masked.
     */
    Expr check(ExprBinder exprs, Syntax syntax, Expr bound) {
        Expr stray = strayPart(bound);
        if (stray == null) {
            return bound;
        }
        if (!(syntax instanceof Syntax.Star)) {
            Mask mask = new Mask(binding.newId());
            Expr masked = mask.remove(exprs.masking(mask).bind(syntax));
            masked = bound.type().equals(SqlType.BOOLEAN) ? Typing.condition(masked) : masked;
            if (masked.type().equals(bound.type()) && strayPart(masked) == null) {
                return masked;
            }
        }
        String message = groupBy
                ? "The column " + new ExprText(sources).of(stray)
                        + " must be in GROUP BY, or inside an aggregate such as MIN."
                : "With DISTINCT, ORDER BY can use only what is selected. Select the sort key too, or use GROUP BY"
                        + " and sort by its MIN or MAX.";
        throw binding.failure(syntax.at(), SqlState.GROUPING, message);
    }

    /** Adds the conjuncts of a HAVING. An AND that is a key stays whole. */
    void addConjuncts(List<Expr> conjuncts, Expr condition) {
        if (!(condition instanceof Expr.And and)) {
            conjuncts.addAll(Exprs.conjuncts(condition));
        } else if (positions.containsKey(and)) {
            conjuncts.add(and);
        } else {
            and.operands().forEach(operand -> addConjuncts(conjuncts, operand));
        }
    }

    /** Returns a part of {@code expr} that can vary while the keys do not, or null. Under GROUP BY, it is a column. */
    private @Nullable Expr strayPart(Expr expr) {
        if (positions.containsKey(expr)) {
            return null;
        } else if (expr instanceof Expr.ColumnRef column) {
            return sources.stream().anyMatch(source -> source.id() == column.source()) ? column : null;
        } else if (expr instanceof Expr.Aggregate || (expr instanceof Expr.Windowed && !groupBy)) {
            return groupBy ? null : expr;
        }
        for (Expr operand : expr.operands()) {
            Expr stray = strayPart(operand);
            if (stray != null) {
                return stray;
            }
        }
        return null;
    }

    /** Stands the columns of an imaginary source in for keys, so that nothing looks inside them. */
    final class Mask {
        private final int source;

        private Mask(int source) {
            this.source = source;
        }

        Expr apply(Expr expr) {
            Integer key = expr instanceof Expr.Literal ? null : positions.get(remove(expr));
            return key == null ? expr : new Expr.ColumnRef(source, key, expr.type());
        }

        private Expr remove(Expr expr) {
            return Exprs.replace(
                    expr,
                    part -> part instanceof Expr.ColumnRef ref && ref.source() == source
                            ? keys.get(ref.column())
                            : null);
        }
    }
}
