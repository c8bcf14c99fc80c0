package dev.leastwise.driver.planner;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan;
import dev.leastwise.driver.plan.Wanted;
import dev.leastwise.engine.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Restates a comparison of a rank within a partition with a constant as one of its sort key with that partition's cutoff,
 * which an index can serve. A rank among all the rows is a function of the key already.
 */
final class CompareRankedKey implements Rule {
    @Override
    public @Nullable LogicalPlan apply(LogicalPlan node) {
        if (!(node instanceof LogicalPlan.Filter filter)
                || filter.conditions().stream().noneMatch(each -> restated(each) != null)) {
            return null;
        }
        List<Expr> conditions = new ArrayList<>();
        filter.conditions()
                .forEach(each -> conditions.addAll(Objects.requireNonNullElse(restated(each), List.of(each))));
        return new LogicalPlan.Filter(filter.input(), conditions);
    }

    private static @Nullable List<Expr> restated(Expr condition) {
        Expr.Compare test = condition instanceof Expr.Compare written ? written.withConstantLast() : null;
        if (test == null
                || test.operator() == Operator.NOT_EQUAL
                || !(test.left() instanceof Expr.Lookup lookup
                        && lookup.wanted() instanceof Wanted.Rank rank
                        && lookup.operands().size() > 1)
                || !(test.right() instanceof Expr.Literal limit && limit.value() instanceof Number number)) {
            return null;
        } else if (test.operator() != Operator.EQUAL) {
            return List.of(byCutoff(lookup, new Wanted.Cutoff(rank, test.operator(), limit)));
        }
        Expr atMost = byCutoff(lookup, new Wanted.Cutoff(rank, Operator.LESS_OR_EQUAL, limit));
        return rank.kind().countsFromStart() && number.doubleValue() <= 1
                ? List.of(atMost)
                : List.of(atMost, byCutoff(lookup, new Wanted.Cutoff(rank, Operator.GREATER_OR_EQUAL, limit)));
    }

    private static Expr byCutoff(Expr.Lookup rank, Wanted.Cutoff cutoff) {
        List<Expr> partition = rank.operands().subList(0, rank.operands().size() - 1);
        Expr key = rank.operands().get(partition.size());
        Expr ofNulls = rank.withOperands(Lists.concat(partition, List.of(new Expr.Literal(null, key.type()))));
        return new Expr.Or(List.of(
                new Expr.Compare(
                        cutoff.keepsHigher() ? Operator.GREATER_OR_EQUAL : Operator.LESS_OR_EQUAL,
                        key,
                        new Expr.Lookup(rank.plan(), cutoff, partition, key.type())),
                new Expr.And(List.of(
                        new Expr.IsNull(key),
                        new Expr.Compare(
                                Operator.EQUAL,
                                new Expr.Compare(cutoff.operator(), ofNulls, cutoff.limit()),
                                Expr.Literal.TRUE)))));
    }
}
