package dev.leastwise.driver.execution.window;

import dev.leastwise.driver.plan.Mapping;
import dev.leastwise.driver.plan.Wanted;
import dev.leastwise.engine.Budget;

/** The computed subquery of an {@link Expr.Lookup}. Safe to share between threads. */
public sealed interface LookupTable permits KeyedRows, RankTable {
    /** Returns the function that gives what is wanted. */
    Mapping mapping(Wanted wanted, Budget budget);

    long bytes();
}
