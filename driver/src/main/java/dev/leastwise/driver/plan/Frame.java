package dev.leastwise.driver.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a partition that a window function reads for one row.
 *
 * @param key for a RANGE with an offset, the sort key in the type of the offsets; otherwise null
 */
public record Frame(
        Unit unit,
        Edge start,
        Edge end,
        Exclusion exclusion,
        @Nullable Expr key) {
    public static final Frame PARTITION = new Frame(Unit.ROWS, Edge.FIRST, Edge.LAST, Exclusion.NO_OTHERS, null);

    /** What SQL takes where an ordered window names no frame. */
    public static final Frame THROUGH_TIES = new Frame(Unit.RANGE, Edge.FIRST, Edge.CURRENT, Exclusion.NO_OTHERS, null);

    /** What an offset counts: rows, the value of the sort key, or ties. */
    public enum Unit {
        ROWS,
        RANGE,
        GROUPS
    }

    /** What is left out. A GROUP is the current row with its ties. */
    public enum Exclusion {
        NO_OTHERS,
        CURRENT_ROW,
        GROUP,
        TIES
    }

    /**
     * One end of a frame.
     *
     * @param direction -1 for PRECEDING, 0 for CURRENT ROW and 1 for FOLLOWING
     * @param offset null if there is none. In a RANGE it is the value that the key has at this end
     */
    public record Edge(int direction, @Nullable Expr offset) {
        public static final Edge FIRST = new Edge(-1, null);
        public static final Edge CURRENT = new Edge(0, null);
        public static final Edge LAST = new Edge(1, null);

        public boolean isUnbounded() {
            return direction != 0 && offset == null;
        }

        private Edge map(UnaryOperator<Expr> change) {
            return offset == null ? this : new Edge(direction, change.apply(offset));
        }
    }

    public List<Expr> exprs() {
        List<Expr> exprs = new ArrayList<>();
        Frame unused = map(expr -> {
            exprs.add(expr);
            return expr;
        });
        return exprs;
    }

    public Frame map(UnaryOperator<Expr> change) {
        return new Frame(unit, start.map(change), end.map(change), exclusion, key == null ? null : change.apply(key));
    }

    /** Returns whether the SQL itself limits the number of rows. */
    public boolean isShort() {
        return unit == Unit.ROWS
                && !start.isUnbounded()
                && !end.isUnbounded()
                && exprs().stream().allMatch(Terms::isConstant);
    }
}
