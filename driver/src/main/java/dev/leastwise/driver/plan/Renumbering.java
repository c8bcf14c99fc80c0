package dev.leastwise.driver.plan;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives the sources of each block consecutive ids, from left to right. The same join then has the same ids, and so is
 * the same cache key, whatever statement it stands in.
 */
public final class Renumbering {
    private final Map<Integer, Integer> newIds = new HashMap<>();
    private final int firstId;
    private boolean changed;

    private Renumbering(int firstId) {
        this.firstId = firstId;
    }

    /** Takes a plan that reads no column from outside. The blocks of its subqueries count from 0. */
    public static LogicalPlan from(int firstId, LogicalPlan plan) {
        return new Renumbering(firstId).node(plan);
    }

    private LogicalPlan node(LogicalPlan plan) {
        if (plan instanceof Source source) {
            return source.withId(claim(source.id())).mapInputs(query -> from(0, query));
        }
        LogicalPlan node = plan.map(this::node, expr -> changed ? Exprs.replace(expr, this::column) : expr);
        return node instanceof LogicalPlan.Window window ? window.withId(claim(window.id())) : node;
    }

    private int claim(int id) {
        int newId = firstId + newIds.size();
        newIds.put(id, newId);
        changed |= id != newId;
        return newId;
    }

    private @Nullable Expr column(Expr expr) {
        return expr instanceof Expr.ColumnRef ref
                ? new Expr.ColumnRef(Objects.requireNonNull(newIds.get(ref.source())), ref.column(), ref.type())
                : null;
    }
}
