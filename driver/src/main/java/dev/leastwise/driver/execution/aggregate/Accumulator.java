package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.plan.Expr;
import org.jspecify.annotations.Nullable;

/** Takes the values of one operand, with their groups and weights, and gives some aggregates of them. */
interface Accumulator {
    /** Adds the value that {@code value} has just evaluated to, which is not NULL. */
    void add(int group, Cell value, Weight weight);

    /** Returns an aggregate in stored form. No value is added afterwards. */
    @Nullable
    Object result(int group, Expr.Aggregate aggregate);
}
