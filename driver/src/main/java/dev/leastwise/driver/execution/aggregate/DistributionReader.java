package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.encode.TupleTable;
import dev.leastwise.driver.execution.ranked.CodeValues;
import dev.leastwise.driver.execution.ranked.EncodedJoin;
import dev.leastwise.driver.expr.Cells;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Distribution;
import dev.leastwise.engine.Groups;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads as little of a score's distribution as the aggregates allow: a quantile is a jump, a bar of a histogram is the
 * count of one range, and only sums and their kin go through every distinct value.
 */
final class DistributionReader {
    /** Up to this many bars are always counted one by one, rather than added up from the distinct values. */
    private static final int FEW_BARS = 16;

    private final ScoreFeed feed;
    private final Groups groups;
    private final @Nullable CodeValues scoreValues;
    private final Work work;
    private final Map<Expr, Cell> inputs = new HashMap<>();

    /** What the cells read: the code of each term, then that of the score. */
    private final int[] codes;

    private final int scoreSlot;
    private final Weight weight = new Weight();

    DistributionReader(ScoreFeed feed, Groups groups, EncodedJoin encoded, Work work) {
        this.feed = feed;
        this.groups = groups;
        this.scoreValues = feed.score() == null ? null : encoded.valuesOf(feed.score());
        this.work = work;
        this.scoreSlot = feed.terms().size();
        this.codes = new int[scoreSlot + 1];
        if (feed.score() != null && scoreValues != null) {
            inputs.put(feed.score(), scoreValues.cell(feed.score().type(), codes, scoreSlot));
        }
        for (int i = 0; i < scoreSlot; i++) {
            Expr term = feed.terms().get(i);
            inputs.put(term, encoded.valuesOf(term).cell(term.type(), codes, i));
        }
    }

    void feed(List<Expr.Aggregate> aggregates, GroupTable groupTable) {
        List<Expr> scoreKeys = feed.groupBy().stream().filter(this::readsScore).toList();
        // A jump answers for a whole split, so it serves only where the splits are the groups.
        boolean canJump = scoreKeys.isEmpty() && feed.groupBy().containsAll(feed.terms());
        List<Expr.Aggregate> fed = new ArrayList<>();
        int[] splitOfGroup = Allocate.ints(work, groups.size());
        for (Expr.Aggregate aggregate : aggregates) {
            if (canJump && groups.size() > 0 && isJump(aggregate)) {
                groupTable.define(aggregate, group -> jump(aggregate, groups.distribution(splitOfGroup[group])));
            } else {
                fed.add(aggregate);
            }
        }
        GroupTable.Intake intake =
                groupTable.intake(feed.groupBy().stream().map(this::compile).toList(), fed, this::compile, work);
        List<Expr.Aggregate> ofScore = fed.stream().filter(this::readsScore).toList();
        int[] bars = scoreKeys.isEmpty() || !ofScore.stream().allMatch(this::needsOnlyEnds) ? null : bars(scoreKeys);
        for (int split = 0; split < groups.size(); split++) {
            work.checkpoint();
            for (int i = 0; i < scoreSlot; i++) {
                codes[i] = groups.key(split, i);
            }
            if (canJump) {
                splitOfGroup[intake.group()] = split;
            }
            if (scoreKeys.isEmpty() && ofScore.isEmpty()) {
                intake.add(intake.group(), weight.set(groups.count(split)));
            } else if (bars != null) {
                feedBars(groups.distribution(split), bars, !ofScore.isEmpty(), intake);
            } else {
                feedValues(groups.distribution(split).tally(work), intake);
            }
        }
    }

    private boolean readsScore(Expr expr) {
        return !Terms.isFunctionOf(expr, feed.terms());
    }

    private Cell compile(Expr expr) {
        return Cells.compile(expr, inputs::get);
    }

    private boolean isJump(Expr.Aggregate aggregate) {
        return needsOnlyEnds(aggregate)
                || (Quantiles.isPercentile(aggregate)
                        && !aggregate.distinct()
                        && aggregate.operand().equals(feed.score()));
    }

    /** Returns whether the aggregate follows from the count, the least and the greatest of the scores. */
    private boolean needsOnlyEnds(Expr.Aggregate aggregate) {
        return aggregate.operand().equals(feed.score())
                && (Quantiles.isExtremum(aggregate)
                        || (aggregate.function() == Expr.Aggregate.Function.COUNT && !aggregate.distinct()));
    }

    private @Nullable Object jump(Expr.Aggregate aggregate, Distribution distribution) {
        BigInteger count = distribution.count(Ranges.NOT_NULL, work);
        if (aggregate.function() == Expr.Aggregate.Function.COUNT) {
            return Rebind.storedCount(count, aggregate.type());
        }
        int[] code = new int[1];
        Cell value =
                Objects.requireNonNull(scoreValues).cell(aggregate.operand().type(), code, 0);
        return Quantiles.of(aggregate, count, position -> {
            code[0] = distribution.valueAt(position, work);
            return Objects.requireNonNull(value.stored());
        });
    }

    /**
     * Returns the codes at which the keys change, from 0 to one past the last. Returns null if there are too many to
     * be worth counting, or if a key cannot be evaluated for some code, which may be one that no answer has.
     */
    private int @Nullable [] bars(List<Expr> scoreKeys) {
        int size = Objects.requireNonNull(scoreValues).size();
        int most = Math.max(FEW_BARS, size / Math.max(4, groups.size()));
        TupleTable.Probe key = new TupleTable(scoreKeys.size())
                .probe(scoreKeys.stream().map(this::compile).toList());
        IntStream.Builder starts = IntStream.builder();
        return Failure.unlessAValueFails(() -> {
            for (int code = 0, previous = -1, found = 0; code < size; code++) {
                if (code % Parallel.CHUNK == 0) {
                    work.checkpoint();
                }
                codes[scoreSlot] = code;
                int bar = key.add(work);
                if (bar != previous) {
                    if (++found > most) {
                        return null;
                    }
                    starts.add(code);
                    previous = bar;
                }
            }
            return starts.add(size).build().toArray();
        });
    }

    /** Feeds each bar as one value, or, for MIN and MAX to see, as its least value once and its greatest for the rest. */
    private void feedBars(Distribution distribution, int[] bars, boolean withEnds, GroupTable.Intake intake) {
        feedValue(Atom.NULL, distribution.count(Ranges.ONLY_NULL, work), intake);
        BigInteger before = BigInteger.ZERO;
        for (int bar = 0; bar + 1 < bars.length; bar++) {
            BigInteger count = distribution.count(Ranges.of(bars[bar], bars[bar + 1]), work);
            if (withEnds && count.signum() > 0) {
                BigInteger others = count.subtract(BigInteger.ONE);
                feedValue(distribution.valueAt(before, work), BigInteger.ONE, intake);
                feedValue(distribution.valueAt(before.add(others), work), others, intake);
            } else {
                feedValue(bars[bar], count, intake);
            }
            before = before.add(count);
        }
    }

    private void feedValue(int code, BigInteger count, GroupTable.Intake intake) {
        if (count.signum() > 0) {
            codes[scoreSlot] = code;
            intake.add(intake.group(), weight.set(count));
        }
    }

    private void feedValues(Tally tally, GroupTable.Intake intake) {
        for (int i = 0; i < tally.size(); i++) {
            if (i % Parallel.CHUNK == 0) {
                work.checkpoint();
            }
            codes[scoreSlot] = tally.value(i);
            intake.add(intake.group(), weight.set(tally, i));
        }
    }
}
