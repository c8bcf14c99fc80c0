package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.plan.Expr;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate whose state for some rows follows from the states of their parts, so that a sliding frame need not visit
 * its rows again.
 *
 * @param <S> a state, which never changes
 */
interface Fold<S> {
    /** Returns null if the aggregate has no such state. {@code cells} gives those of its other operands. */
    static @Nullable Fold<?> of(Expr.Aggregate aggregate, Function<Expr, Cell> cells) {
        return aggregate.distinct()
                ? null
                : switch (aggregate.function()) {
                    case COUNT, SUM, AVG -> new Totals(aggregate);
                    case MIN, MAX, ANY_VALUE, ARG_EXTREME -> new Picks(aggregate, cells);
                    case VAR_POP, VAR_SAMP, STDDEV_POP, STDDEV_SAMP, COVAR_POP, COVAR_SAMP, CORR ->
                        new Spreads(aggregate, cells);
                    case PERCENTILE_DISC, PERCENTILE_CONT, MODE, STRING_AGG -> null;
                };
    }

    /** Returns the state of the current row, whose value has just been evaluated and is not NULL, or null if it is skipped. */
    @Nullable
    S ofRow(Cell value, Weight weight);

    S combine(S earlier, S later);

    /** Returns the aggregate in stored form. No rows have no state. */
    @Nullable
    Object result(@Nullable S state);

    long bytes(S state);

    default @Nullable S combineAny(@Nullable S earlier, @Nullable S later) {
        return earlier == null ? later : later == null ? earlier : combine(earlier, later);
    }
}
