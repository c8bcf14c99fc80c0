package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.plan.Source;
import dev.leastwise.driver.plan.Terms;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses a {@link Feed} for each aggregate of a join. */
public final class FeedPlanner {
    private final RankedJoin join;
    private final List<Expr> groupBy;

    /** The group keys that lie in one table each. */
    private final List<Expr> tableKeys = new ArrayList<>();

    /** The other keys, which must all be functions of one score. */
    private final List<Expr> scoreKeys = new ArrayList<>();

    private FeedPlanner(LogicalPlan.Aggregate query) {
        this.join = (RankedJoin) query.input();
        this.groupBy = query.keys();
        for (Expr key : groupBy) {
            if (!Terms.isConstant(key)) {
                (Terms.isTerm(key) ? tableKeys : scoreKeys).add(key);
            }
        }
    }

    /** Returns each feed with the aggregates that it serves, or null if one of them takes a scan. */
    public static @Nullable Map<Feed, List<Expr.Aggregate>> plan(LogicalPlan.Aggregate query) {
        List<Expr.Aggregate> aggregates = query.aggregates();
        FeedPlanner planner = new FeedPlanner(query);
        Map<Feed, List<Expr.Aggregate>> feeds = new LinkedHashMap<>();
        List<Expr.Aggregate> ofConstants = new ArrayList<>();
        for (Expr.Aggregate aggregate : aggregates) {
            if (Terms.isConstant(aggregate)) {
                ofConstants.add(aggregate);
                continue;
            }
            Feed feed = planner.feedOf(aggregate, aggregates);
            if (feed == null) {
                return null;
            }
            feeds.computeIfAbsent(feed, key -> new ArrayList<>()).add(aggregate);
        }
        if (ofConstants.isEmpty() && !feeds.isEmpty()) {
            return feeds;
        }
        // The leaders of a group do not tell its size.
        List<Feed> counting = Lists.filter(feeds.keySet(), feed -> !(feed instanceof LeaderFeed));
        Feed first = counting.isEmpty() ? planner.feedOfCounts() : counting.get(0);
        if (first == null) {
            return null;
        }
        feeds.computeIfAbsent(first, key -> new ArrayList<>()).addAll(ofConstants);
        return feeds;
    }

    /**
     * Like {@link #plan}, but sends through the join tree each aggregate that can go that way. Returns null if none can.
     */
    public static @Nullable Map<Feed, List<Expr.Aggregate>> planThroughTree(LogicalPlan.Aggregate query) {
        FeedPlanner planner = new FeedPlanner(query);
        Map<Feed, List<Expr.Aggregate>> feeds = new LinkedHashMap<>();
        if (query.aggregates().isEmpty()) {
            feeds.put(new SumFeed(planner.join, planner.groupBy, null), List.of());
        }
        for (Expr.Aggregate aggregate : query.aggregates()) {
            Feed feed = Quantiles.isExtremum(aggregate)
                    ? ExtremumFeed.of(planner.join, planner.groupBy, aggregate)
                    : SumFeed.of(planner.join, planner.groupBy, aggregate);
            if (feed == null && !Terms.isConstant(aggregate)) {
                feed = planner.feedOf(aggregate, query.aggregates());
            }
            if (feed == null) {
                return null;
            }
            feeds.computeIfAbsent(feed, key -> new ArrayList<>()).add(aggregate);
        }
        boolean usesTree =
                feeds.keySet().stream().anyMatch(feed -> feed instanceof SumFeed || feed instanceof ExtremumFeed);
        return usesTree && planner.scoreKeys.isEmpty() ? feeds : null;
    }

    /**
     * Moves to the join tree the sums for which {@code feeds} would visit each distinct score of each group. The first
     * feed stays, since it sets the order of the groups.
     */
    public static Map<Feed, List<Expr.Aggregate>> withSumsThroughTree(Map<Feed, List<Expr.Aggregate>> feeds) {
        Map<Feed, List<Expr.Aggregate>> moved = new LinkedHashMap<>();
        moved.put(feeds.keySet().iterator().next(), new ArrayList<>());
        feeds.forEach((feed, aggregates) -> {
            for (Expr.Aggregate aggregate : aggregates) {
                Feed sums = feed instanceof ScoreFeed byScore
                                && !byScore.terms().isEmpty()
                                && byScore.groupBy().stream()
                                        .allMatch(key -> Terms.isTerm(key) || Terms.isConstant(key))
                                && SumFeed.isSum(aggregate)
                        ? SumFeed.of(byScore.join(), byScore.groupBy(), aggregate)
                        : null;
                moved.computeIfAbsent(sums != null ? sums : feed, key -> new ArrayList<>())
                        .add(aggregate);
            }
        });
        return moved;
    }

    private @Nullable Feed feedOf(Expr.Aggregate aggregate, List<Expr.Aggregate> aggregates) {
        List<Expr> operands = Lists.distinct(Lists.filter(aggregate.operands(), operand -> !Terms.isConstant(operand)));
        Feed byRow = operands.size() > 1 && Terms.isTerm(aggregate) && scoreKeys.isEmpty()
                ? RowFeed.of(join, groupBy, Terms.sourceOf(aggregate))
                : null;
        Feed feed = operands.size() == 1 ? feedOf(operands.get(0), aggregates) : byRow;
        return feed != null ? feed : LeaderFeed.of(join, groupBy, aggregate);
    }

    private @Nullable Feed feedOf(Expr operand, List<Expr.Aggregate> aggregates) {
        if (!Terms.isTerm(operand)) {
            List<Expr> ofScore = new ArrayList<>(scoreKeys);
            ofScore.add(operand);
            return byScore(tableKeys, Terms.soleScore(ofScore));
        }
        if (!scoreKeys.isEmpty()) {
            Set<Expr> terms = new LinkedHashSet<>(tableKeys);
            terms.add(operand);
            return byScore(List.copyOf(terms), Terms.soleScore(scoreKeys));
        }
        boolean jumps = tableKeys.isEmpty()
                && aggregates.stream()
                        .anyMatch(each ->
                                Quantiles.isPercentile(each) && each.operand().equals(operand));
        Feed byRow = jumps ? null : RowFeed.of(join, groupBy, Terms.sourceOf(operand));
        return byRow != null ? byRow : byScore(tableKeys, operand);
    }

    private @Nullable Feed feedOfCounts() {
        if (!scoreKeys.isEmpty()) {
            return byScore(tableKeys, Terms.soleScore(scoreKeys));
        }
        for (Source source : tableKeys.isEmpty() ? List.<Source>of() : join.sources()) {
            Feed byRow = RowFeed.of(join, groupBy, source.id());
            if (byRow != null) {
                return byRow;
            }
        }
        return new ScoreFeed(join, groupBy, tableKeys, null);
    }

    private @Nullable Feed byScore(List<Expr> terms, @Nullable Expr score) {
        return score == null ? null : new ScoreFeed(join, groupBy, terms, score);
    }
}
