package dev.leastwise.driver.sql.binder;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Selects;
import dev.leastwise.driver.plan.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Numbers the sources of a flattened query from 0, FROM clause first, and makes their aliases unique. A query then has
 * equal sources and conditions, and so the same cache keys, whatever was wrapped around it.
 */
final class Renumbering {
    private final Map<Integer, Source> byOldId = new HashMap<>();
    private final UniqueNames aliases = new UniqueNames();

    private Renumbering() {}

    /** The query refers to nothing around it. */
    static Select of(Select select) {
        Renumbering renumbering = new Renumbering();
        return Selects.map(select, renumbering.sources(select.sources()), renumbering::expr);
    }

    private List<Source> sources(List<Source> sources) {
        List<Source> renumbered = new ArrayList<>(sources.size());
        for (Source source : sources) {
            Source known = byOldId.get(source.id());
            if (known == null) {
                known = source(source);
                byOldId.put(source.id(), known);
            }
            renumbered.add(known);
        }
        return List.copyOf(renumbered);
    }

    private Source source(Source source) {
        int id = byOldId.size();
        if (id == Limits.TABLES) {
            throw Limits.tooManyTables();
        }
        String alias = aliases.claim(source.alias());
        if (source instanceof Source.Stored stored) {
            return new Source.Stored(id, alias, stored.name(), stored.table(), stored.fields());
        }
        return new Source.Derived(id, alias, of(((Source.Derived) source).select()), source.fields());
    }

    private Expr expr(Expr expr) {
        if (expr instanceof Expr.ColumnRef column) {
            int id = Objects.requireNonNull(byOldId.get(column.source())).id();
            return new Expr.ColumnRef(id, column.column(), column.type());
        } else if (expr instanceof Expr.Exists exists) {
            return new Expr.Exists(sources(exists.sources()), Exprs.map(exists.where(), this::expr));
        }
        return Exprs.mapOperands(expr, this::expr);
    }
}
