package dev.leastwise.driver.plan;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.type.SqlType;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What is computed over a window.
 *
 * @param arguments those of LAG and LEAD are the value, the distance and the default
 * @param aggregate null unless the kind is AGGREGATE
 * @param frame the whole partition, for the kinds that read none
 */
public record WindowFunction(
        Kind kind,
        List<Expr> arguments,
        Expr.@Nullable Aggregate aggregate,
        boolean ignoresNulls,
        Frame frame,
        SqlType type) {
    /** The window functions. */
    public enum Kind {
        ROW_NUMBER,
        RANK,
        DENSE_RANK,
        PERCENT_RANK,
        CUME_DIST,
        NTILE,
        LAG,
        LEAD,
        FIRST_VALUE,
        LAST_VALUE,
        NTH_VALUE,
        AGGREGATE;

        /** Returns whether rows that tie get one value, which their ties alone decide. */
        public boolean isRank() {
            return this == RANK || this == DENSE_RANK || this == PERCENT_RANK || this == CUME_DIST;
        }

        /** Returns whether it counts from the start of the partition, so that later rows make no difference. */
        public boolean countsFromStart() {
            return this == ROW_NUMBER || this == RANK || this == DENSE_RANK;
        }
    }

    public static WindowFunction rowNumber(SqlType type) {
        return new WindowFunction(Kind.ROW_NUMBER, List.of(), null, false, Frame.PARTITION, type);
    }

    public String name() {
        return (aggregate == null ? kind : aggregate.function()).name();
    }

    public List<Expr> exprs() {
        return Lists.concat(aggregate == null ? arguments : aggregate.operands(), frame.exprs());
    }

    /** Changes the {@link #exprs}, in their order. */
    public WindowFunction map(UnaryOperator<Expr> change) {
        return new WindowFunction(
                kind,
                Lists.map(arguments, change),
                aggregate == null ? null : aggregate.map(change),
                ignoresNulls,
                frame.map(change),
                type);
    }

    /** Returns whether the value of one row may take a visit to any number of others. */
    public boolean visitsRows() {
        return kind == Kind.DENSE_RANK || (aggregate != null && !aggregate.countsRows()) || ignoresNulls;
    }
}
