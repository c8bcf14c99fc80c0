package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.expr.batch.Numbers;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.engine.Budget;
import org.jspecify.annotations.Nullable;

/** Takes the values of one operand, with their groups and weights, and gives some aggregates of them. */
interface Accumulator {
    /** Adds the value that {@code value} has just evaluated to, which is not NULL. */
    void add(int group, Cell value, Weight weight);

    /** Returns an aggregate in stored form. No value is added afterwards. */
    @Nullable
    Object result(int group, Expr.Aggregate aggregate);

    /** Returns the results of all groups, if that is quicker than one by one, and otherwise null. */
    default @Nullable Column results(int groupCount, Expr.Aggregate aggregate, Budget owner) {
        return null;
    }

    /** An accumulator whose result does not depend on the order of its values, so that threads can share them out. */
    interface Merging extends Accumulator {
        /** Adds a group of another accumulator of the same aggregates. */
        void merge(int group, Merging other, int otherGroup);

        /** Adds a block of values, each once. It may pass them through a cell of their type. */
        void addAll(GroupedBlock block, Numbers values, Cell scratch);
    }
}
