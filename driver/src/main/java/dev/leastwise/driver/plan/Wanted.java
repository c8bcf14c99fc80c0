package dev.leastwise.driver.plan;

import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Operator;

/** What an {@link Expr.Lookup} reads from the rows of its plan. Its operands say which rows. */
public sealed interface Wanted {
    /**
     * A column of the one row whose first columns equal the operands. NULL equals NULL here.
     *
     * @param missing the value if there is no such row
     */
    record Value(int column, Expr.Literal missing) implements Wanted {}

    /** A rank. The plan's outputs, and the operands, are the partition's keys and then the one sort key. */
    record Rank(WindowFunction.Kind kind, boolean descending, boolean nullsFirst, SqlType type) implements Wanted {}

    /**
     * The value of the sort key at which {@code rank operator limit} holds for the last time, or NULL if it holds for
     * none. The operands are the partition's keys alone, and the operator is an inequality.
     */
    record Cutoff(Rank rank, Operator operator, Expr.Literal limit) implements Wanted {
        /** Returns whether the values that pass lie at or above the cutoff, and not at or below it. */
        public boolean keepsHigher() {
            return operator.holds(-1) == rank.descending();
        }
    }
}
