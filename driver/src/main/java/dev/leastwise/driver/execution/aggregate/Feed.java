package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.plan.Expr;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One way to bring some aggregates of a join to their values without visiting the join's rows. */
public sealed interface Feed permits RowFeed, ScoreFeed, LeaderFeed, SumFeed, ExtremumFeed {
    /** Returns what adds the aggregates to a table of groups, or null if the engine cannot do it after all. */
    @Nullable
    Prepared<Consumer<GroupTable>> prepare(List<Expr.Aggregate> aggregates, Context context);
}
