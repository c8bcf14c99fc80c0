package dev.leastwise.driver.execution.context;

import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Select;
import dev.leastwise.driver.plan.Source;
import java.math.BigInteger;
import java.util.List;

/** Runs the subqueries that a step comes upon. */
public interface Runner {
    /** Opens the rows of {@code select} for a caller that will visit them all. */
    OpenRows openWhole(Select select, Context context);

    /** Counts the rows of a join. */
    BigInteger count(List<Source> sources, List<Expr> where, Context context);

    /** Stores the rows of {@code select}. */
    MaterializedRows compute(Select select, Context context);
}
