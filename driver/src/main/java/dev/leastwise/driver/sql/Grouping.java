package dev.leastwise.driver.sql;

import dev.leastwise.driver.base.SqlState;
import dev.leastwise.driver.query.Expr;
import dev.leastwise.driver.query.Exprs;
import dev.leastwise.driver.query.Source;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks that an expression of a grouped query has one value in each group. */
final class Grouping {
    private final Binding binding;
    private final List<Source> sources;
    private final List<Expr> keys;
    private final Set<Expr> keySet;

    Grouping(Binding binding, List<Source> sources, List<Expr> keys) {
        this.binding = binding;
        this.sources = sources;
        this.keys = keys;
        this.keySet = new HashSet<>(keys);
    }

    /**
     * Returns {@code bound} in a form that reaches columns only through keys and aggregates. Typing may have dissolved
     * a key, as {@code NOT (a < b)} becomes {@code a >= b}, so a second try binds with the keys masked.
     */
    Expr check(ExprBinder exprs, Syntax syntax, Expr bound) {
        Expr stray = Selects.strayPart(bound, keySet, sources, true);
        if (stray == null) {
            return bound;
        }
        if (!(syntax instanceof Syntax.Star || syntax instanceof Syntax.Numeral || syntax instanceof Syntax.All)) {
            Mask mask = new Mask(binding.newId(), keys);
            Expr masked = mask.remove(exprs.masking(mask).bind(syntax));
            if (masked.type().equals(bound.type()) && Selects.strayPart(masked, keySet, sources, true) == null) {
                return masked;
            }
        }
        throw binding.failure(
                syntax.at(),
                SqlState.GROUPING,
                "The column " + nameOf((Expr.ColumnRef) stray)
                        + " must be in GROUP BY, or inside an aggregate such as MIN.");
    }

    private String nameOf(Expr.ColumnRef column) {
        for (Source source : sources) {
            if (source.id() == column.source()) {
                return source.alias() + "."
                        + source.fields().get(column.column()).name();
            }
        }
        throw new IllegalArgumentException(column.toString());
    }

    /** Stands the columns of an imaginary source in for keys, so that nothing looks inside them. */
    record Mask(int source, List<Expr> keys) {
        Expr apply(Expr expr) {
            int key = keys.indexOf(remove(expr));
            return key < 0 ? expr : new Expr.ColumnRef(source, key, expr.type());
        }

        Expr remove(Expr expr) {
            return Exprs.replace(
                    expr,
                    part -> part instanceof Expr.ColumnRef ref && ref.source() == source
                            ? keys.get(ref.column())
                            : null);
        }
    }
}
