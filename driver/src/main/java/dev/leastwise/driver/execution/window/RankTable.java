package dev.leastwise.driver.execution.window;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.execution.aggregate.ScoreGroups;
import dev.leastwise.driver.execution.context.Rebind;
import dev.leastwise.driver.execution.encode.TupleTable;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Mapping;
import dev.leastwise.driver.plan.Wanted;
import dev.leastwise.driver.plan.WindowFunction;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Groups;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The rank of every value of a score, within each group of a join's answers. A rank is a few binary searches. */
public final class RankTable implements LookupTable {
    private final TupleTable groups;

    /** The value of each code, ascending. */
    private final Column values;

    private final ScoreCounts counts;
    private BigInteger largestGroup = BigInteger.ZERO;

    /** Takes the terms that were grouped by, and then the score. Dense ranks count values, and not answers. */
    public RankTable(ScoreGroups scores, List<Expr> keys, boolean dense, Budget budget) {
        List<Expr> partition = keys.subList(0, keys.size() - 1);
        Groups split = scores.groups().run();
        this.groups = new TupleTable(partition.size());
        this.values = scores.encoded().valuesOf(keys.get(partition.size())).column();
        // One group may have no index of its own, and then each count would take passes.
        this.counts = dense || partition.isEmpty()
                ? ScoreCounts.Listed.of(split, dense, budget)
                : new ScoreCounts.Indexed(split);
        int[] codes = new int[partition.size()];
        TupleTable.Probe probe = groups.probe(IntStream.range(0, codes.length)
                .mapToObj(i -> scores.encoded()
                        .valuesOf(partition.get(i))
                        .cell(partition.get(i).type(), codes, i))
                .toList());
        for (int group = 0; group < split.size(); group++) {
            budget.checkpoint();
            for (int i = 0; i < codes.length; i++) {
                codes[i] = split.key(group, i);
            }
            probe.add(budget);
            largestGroup = largestGroup.max(sizeOf(group));
        }
    }

    @Override
    public Mapping mapping(Wanted wanted, Budget budget) {
        Wanted.Rank rank = wanted instanceof Wanted.Cutoff cutoff ? cutoff.rank() : (Wanted.Rank) wanted;
        if (rank.kind().countsFromStart()) {
            Object unused = Rebind.storedCount(largestGroup, rank.type());
        }
        int[] cutoffs = wanted instanceof Wanted.Cutoff cutoff ? cutoffs(cutoff, budget) : null;
        return new Mapping() {
            @Override
            public Cell cell(SqlType type, List<Cell> operands) {
                return cutoffs == null ? rankCell(rank, operands) : cutoffCell(type, cutoffs, operands);
            }

            @Override
            public long bytes() {
                return RankTable.this.bytes();
            }
        };
    }

    private Cell rankCell(Wanted.Rank rank, List<Cell> operands) {
        TupleTable.Probe probe = groups.probe(operands.subList(0, operands.size() - 1));
        Cell key = operands.get(operands.size() - 1);
        int[] code = new int[1];
        Cell coded = values.cell(code, 0);
        return new Cell(rank.type()) {
            @Override
            public boolean evaluate() {
                int group = probe.find();
                if (group < 0 || !key.evaluate()) {
                    return group >= 0 && set(rankOfNulls(rank, group));
                }
                IntPredicate isAbove = candidate -> compareAt(candidate) > 0;
                int past = firstCode(isAbove);
                return set(rankOf(rank, group, past > 0 && compareAt(past - 1) == 0 ? past - 1 : past, past));
            }

            private int compareAt(int candidate) {
                code[0] = candidate;
                return coded.evaluate() ? Values.compare(coded, key) : 1;
            }
        };
    }

    private Cell cutoffCell(SqlType type, int[] cutoffs, List<Cell> operands) {
        TupleTable.Probe probe = groups.probe(operands);
        return new Cell(type) {
            @Override
            public boolean evaluate() {
                int group = probe.find();
                return group >= 0
                        && cutoffs[group] >= 0
                        && cutoffs[group] < values.size()
                        && values.read(cutoffs[group], this);
            }
        };
    }

    /** Returns the last code that passes in each group, which lies outside the codes if none does. */
    private int[] cutoffs(Wanted.Cutoff cutoff, Budget budget) {
        Object limit = Objects.requireNonNull(cutoff.limit().value());
        int[] cutoffs = Allocate.ints(budget, groups.size());
        Parallel.forRanges(budget, cutoffs.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                int group = i;
                budget.checkpoint();
                IntPredicate passes = code ->
                        cutoff.operator().holds(Values.compare(rankOf(cutoff.rank(), group, code, code + 1), limit));
                cutoffs[group] = cutoff.keepsHigher() ? firstCode(passes) : firstCode(passes.negate()) - 1;
            }
        });
        return cutoffs;
    }

    /** Returns the first code that passes a test, which all later ones pass too, or else the number of codes. */
    private int firstCode(IntPredicate test) {
        int low = 0;
        for (int high = values.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (test.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** Returns the rank of the value whose codes, of which there are none or one, run from {@code from} up to {@code to}. */
    private Object rankOf(Wanted.Rank rank, int group, int from, int to) {
        boolean throughTie = rank.kind() == WindowFunction.Kind.CUME_DIST;
        BigInteger below = counts.below(group, throughTie == rank.descending() ? from : to);
        BigInteger passed =
                rank.descending() ? counts.below(group, values.size()).subtract(below) : below;
        return WindowCells.rank(
                rank.kind(),
                rank.type(),
                rank.nullsFirst() ? passed.add(counts.nulls(group)) : passed,
                () -> sizeOf(group));
    }

    private Object rankOfNulls(Wanted.Rank rank, int group) {
        BigInteger before = rank.nullsFirst() ? BigInteger.ZERO : counts.below(group, values.size());
        BigInteger passed = rank.kind() == WindowFunction.Kind.CUME_DIST ? before.add(counts.nulls(group)) : before;
        return WindowCells.rank(rank.kind(), rank.type(), passed, () -> sizeOf(group));
    }

    private BigInteger sizeOf(int group) {
        return counts.below(group, values.size()).add(counts.nulls(group));
    }

    @Override
    public long bytes() {
        return groups.bytes() + values.bytes() + counts.bytes();
    }
}
