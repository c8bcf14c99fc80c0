package dev.leastwise.engine.answers;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.ranking.Tallies;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.RowSort;
import java.math.BigInteger;
import java.util.function.IntUnaryOperator;

/** A ranking by several keys combined into one number, which counts by the rank of its first key alone. */
public final class Coarsened extends ForwardingRanking {
    /** The first key's rank for each combined number. Never descends. */
    private final int[] ranks;

    private Coarsened(Ranking combined, int[] ranks) {
        super(combined);
        this.ranks = ranks;
    }

    /**
     * Notes the first key's rank for each combined number.
     *
     * @param table holds the first key, and the combined numbers as {@code variable}
     */
    public static Ranking of(
            Ranking combined, IntTable table, String variable, SortKey first, RankScale scale, Budget budget) {
        int[] numbers = table.column(variable);
        IntUnaryOperator values = RowSort.Key.of(table, first).values();
        int[] ranks = Allocate.ints(budget, Extent.of(numbers, budget).max() + 1);
        for (int row = 0; row < numbers.length; row++) {
            Checkpoint.check(budget, row);
            ranks[numbers[row]] = scale.rank(values.applyAsInt(row));
        }
        return new Coarsened(combined, ranks);
    }

    @Override
    public BigInteger countAtLeast(int rank, Budget budget) {
        int low = 0;
        int high = ranks.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ranks[middle] < rank) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return super.countAtLeast(low, budget);
    }

    @Override
    public int rankAt(BigInteger position, Budget budget) {
        return ranks[super.rankAt(position, budget)];
    }

    @Override
    public Tally tally(Budget budget) {
        Tally fine = super.tally(budget);
        Tallies coarse = new Tallies(budget);
        for (int i = 0; i < fine.size(); i++) {
            Checkpoint.check(budget, i);
            TallyEntries.copy(fine, i, coarse, ranks[fine.value(i)]);
        }
        return coarse.build();
    }

    @Override
    public long bytes() {
        return super.bytes() + (long) Integer.BYTES * ranks.length;
    }
}
