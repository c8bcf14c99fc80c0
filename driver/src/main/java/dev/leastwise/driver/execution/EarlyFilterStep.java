package dev.leastwise.driver.execution;

import dev.leastwise.driver.execution.context.Context;
import dev.leastwise.driver.execution.context.Prepared;
import dev.leastwise.driver.execution.scan.ScannedColumns;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Terms;
import java.util.List;
import java.util.function.Function;

/** Plans a query over large tables once their filters have been applied, and passed on to the tables that they join. */
record EarlyFilterStep<T>(LogicalPlan.Query query, Function<LogicalPlan.Query, Step<T>> planner) implements Step<T> {
    static <T> Step<T> around(LogicalPlan.Query query, Function<LogicalPlan.Query, Step<T>> planner) {
        return mayPay(query) ? new EarlyFilterStep<>(query, planner) : planner.apply(query);
    }

    private static boolean mayPay(LogicalPlan.Query query) {
        RankedJoin join = joinOf(query);
        List<Expr> exprs = Plans.exprs(query);
        if (!Sieving.suits(join, exprs) || Exprs.neverHold(join.where()) || !Sieving.hasLargeTable(query)) {
            return false;
        } else if (Sieving.distinctTables(join) > 1) {
            return true;
        }
        // One large table is streamed, and may not fit in memory, unless it has an EXISTS.
        boolean streamed = join.sources().size() == 1
                && ScannedColumns.isLarge(join.sources().get(0));
        return Exprs.any(
                exprs,
                part -> !Terms.isConstant(part)
                        && (part instanceof Expr.Exists || (part instanceof Expr.Lookup && !streamed)));
    }

    private static RankedJoin joinOf(LogicalPlan block) {
        return block instanceof RankedJoin join ? join : joinOf(block.inputs().get(0));
    }

    @Override
    public Prepared<T> prepare(Context context) {
        if (!context.hasRealRows()) {
            return planner.apply(query).prepare(context);
        }
        RankedJoin join = joinOf(query);
        EarlyFilters filters = new EarlyFilters(join, Plans.exprs(over(query, join.withWhere(List.of()))), context);
        LogicalPlan narrowed = Plans.mapBlock(over(query, filters.apply()), source -> source, filters::inLookups);
        return planner.apply((LogicalPlan.Query) narrowed).prepare(context);
    }

    private static LogicalPlan over(LogicalPlan block, RankedJoin join) {
        return block instanceof RankedJoin ? join : block.mapInputs(input -> over(input, join));
    }
}
