package dev.leastwise.driver.planner;

import dev.leastwise.driver.plan.LogicalPlan;
import org.jspecify.annotations.Nullable;

/** A rewrite of one node that keeps its rows, and any order that SQL promises for them. */
interface Rule {
    /** Returns the new node, or null if the rule does not apply. No rule applies to any node below this one. */
    @Nullable
    LogicalPlan apply(LogicalPlan node);
}
