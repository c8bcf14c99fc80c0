package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.plan.Expr;
import java.util.List;

/** One way to bring some aggregates of a join to their values without visiting the join's rows. */
sealed interface Feed permits RowFeed, ScoreFeed {
    /** Returns false if the engine cannot do it after all. */
    boolean run(List<Expr.Aggregate> aggregates, GroupTable groupTable, Context context);
}
