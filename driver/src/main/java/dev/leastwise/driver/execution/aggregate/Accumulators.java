package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Chooses the accumulators for some aggregates of one operand, which share them where they can. */
final class Accumulators {
    private enum Shared {
        SUMS,
        MINIMUM,
        MAXIMUM,
        DISTINCT_COUNTS,
        FREQUENCIES
    }

    private Accumulators() {}

    /** Returns the accumulator of each aggregate. {@code cells} gives those of their other operands. */
    static List<Accumulator> of(List<Expr.Aggregate> aggregates, Function<Expr, Cell> cells, Work work) {
        SqlType type = aggregates.get(0).operand().type();
        boolean summing = aggregates.stream().anyMatch(each -> sharedBy(each) == Shared.SUMS && SumFeed.isSum(each));
        boolean hasFrequencies = aggregates.stream().anyMatch(each -> sharedBy(each) == Shared.FREQUENCIES);
        Map<Shared, Accumulator> shared = new EnumMap<>(Shared.class);
        return Lists.map(aggregates, aggregate -> {
            Shared own = sharedBy(aggregate);
            if (own == null) {
                Fold<?> fold = Fold.of(aggregate, cells);
                return fold == null ? new JoinedTexts(aggregate, cells, work) : new FoldAccumulator<>(fold, work);
            }
            return shared.computeIfAbsent(
                    own == Shared.DISTINCT_COUNTS && hasFrequencies ? Shared.FREQUENCIES : own, kind -> switch (kind) {
                        case SUMS -> new SumAccumulator(type, summing, work);
                        case MINIMUM, MAXIMUM -> new Extremum(kind == Shared.MAXIMUM, work);
                        case DISTINCT_COUNTS -> new DistinctCounts(type, work);
                        case FREQUENCIES -> new Frequencies(type, work);
                    });
        });
    }

    /** Returns whether the accumulators of some aggregates are all {@link Accumulator.Merging}. */
    static boolean allMerge(List<Expr.Aggregate> aggregates) {
        for (Expr.Aggregate aggregate : aggregates) {
            Shared kind = sharedBy(aggregate);
            if (kind != Shared.SUMS && kind != Shared.MINIMUM && kind != Shared.MAXIMUM) {
                return false;
            }
        }
        return true;
    }

    private static @Nullable Shared sharedBy(Expr.Aggregate aggregate) {
        return switch (aggregate.function()) {
            case COUNT -> aggregate.distinct() ? Shared.DISTINCT_COUNTS : Shared.SUMS;
            case SUM, AVG -> aggregate.distinct() ? Shared.FREQUENCIES : Shared.SUMS;
            case MIN -> Shared.MINIMUM;
            case MAX -> Shared.MAXIMUM;
            case PERCENTILE_DISC, PERCENTILE_CONT, MODE -> Shared.FREQUENCIES;
            case VAR_POP, VAR_SAMP, STDDEV_POP, STDDEV_SAMP -> aggregate.distinct() ? Shared.FREQUENCIES : null;
            case COVAR_POP, COVAR_SAMP, CORR, STRING_AGG, ANY_VALUE, ARG_EXTREME -> null;
        };
    }
}
