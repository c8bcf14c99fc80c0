package dev.leastwise.driver.planner;

import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.Plans;
import dev.leastwise.driver.plan.Renumbering;
import dev.leastwise.driver.plan.Source;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the rules over a plan from its leaves up, until none applies, and then gathers its joins. */
public final class QueryPlanner {
    private static final List<Rule> RULES = List.of(
            new PushDownFilter(),
            new DropRejectedPadding(),
            new KeepLeadingRows(),
            new CompareRankedKey(),
            new SortByRankedKey(),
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
     * join. It keeps its ids, since it may read columns from outside. Returns null if a subquery of that join would.
     */
    public static @Nullable Project planAsSet(Source.Subquery subquery) {
        LogicalPlan unordered = subquery.mapInputs(query ->
                query.mapInputs(rows -> rows instanceof LogicalPlan.Sort sort ? sort.input() : rows));
        Project flat = FlattenSet.of(new Project(simplify(unordered), subquery.columns()));
        return Plans.sources(flat).stream().anyMatch(Plans::readsOutside) ? null : (Project) GatherJoins.in(flat);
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
