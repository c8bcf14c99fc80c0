package dev.leastwise.driver.planner;

import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Renumbering;
import dev.leastwise.driver.plan.Source;
import java.util.List;

/** Runs the rules over a plan from its leaves up, until none applies, and then gathers its joins. */
public final class QueryPlanner {
    private static final List<Rule> RULES = List.of(
            new PushDownFilter(),
            new FilterBeforeGrouping(),
            new DropRedundantSort(),
            new DropOverriddenSort(),
            new DropRedundantDistinct(),
            new MergeLimits(),
            new MergeSubquery(),
            new DropUnusedAggregates());

    private QueryPlanner() {}

    /** Plans a query that reads nothing from outside. */
    public static Project plan(Project query) {
        return (Project) Renumbering.from(0, GatherJoins.in(simplify(query)));
    }

    /**
     * Plans the subquery of an EXISTS or an IN, where neither order nor repeats matter. The result is a projection of one
     * join. It keeps its ids, since it may read columns from outside.
     */
    public static Project planAsSet(Source.Subquery subquery) {
        return (Project) GatherJoins.in(FlattenSet.of(new Project(simplify(subquery), subquery.columns())));
    }

    /** Returns whether a query over one subquery becomes one with it. */
    public static boolean merges(Project wrapper) {
        return Plans.sources(simplify(wrapper)).stream()
                .noneMatch(
                        source -> source.id() == Plans.sources(wrapper).get(0).id());
    }

    private static LogicalPlan simplify(LogicalPlan plan) {
        LogicalPlan node = plan.mapInputs(QueryPlanner::simplify);
        for (Rule rule : RULES) {
            LogicalPlan rewritten = rule.apply(node);
            if (rewritten != null) {
                return simplify(rewritten);
            }
        }
        return node;
    }
}
