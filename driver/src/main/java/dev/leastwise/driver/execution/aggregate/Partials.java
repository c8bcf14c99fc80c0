package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.List;

/**
 * The answers of some tables, merged by their values of the variables that are still needed. The entries are found once;
 * each pass then sums a product over them, in any semiring.
 */
sealed interface Partials permits Partials.OfTable, Partials.OfPair, ScorePartials {
    /** Gives the factor that each row brings to the product. */
    interface RowFactors {
        /** Fills the start of {@code factor}, which has room for two values, or returns false to leave the row out. */
        boolean read(int table, int row, long[] factor);
    }

    Atom entries();

    /** Returns for each entry the sum, over its answers, of the product of their rows' factors. */
    long[] sum(Semiring ring, RowFactors factors, Budget budget);

    static Partials of(MergeOrder.Merge merge, List<Atom> tables, Reservation memory) {
        if (merge.parts().isEmpty()) {
            int table = merge.tables().nextSetBit(0);
            return new OfTable(table, KeyNumbers.of(tables.get(table), merge.variables(), memory));
        }
        Partials left = of(merge.parts().get(0), tables, memory);
        Partials right = of(merge.parts().get(1), tables, memory);
        return new OfPair(
                left, right, new MergingJoin(left.entries(), right.entries(), merge.variables(), null, memory));
    }

    /** The rows of one table. */
    record OfTable(int table, KeyNumbers numbers) implements Partials {
        @Override
        public Atom entries() {
            return numbers.keys();
        }

        @Override
        public long[] sum(Semiring ring, RowFactors factors, Budget budget) {
            long[] sums = ring.zeros(entries().rowCount(), budget);
            long[] factor = new long[2 * ring.width()];
            long[] one = ring.one();
            for (int row = 0; row < numbers.ofRow().length; row++) {
                if (row % Parallel.CHUNK == 0) {
                    budget.checkpoint();
                }
                if (factors.read(table, row, factor)) {
                    ring.addProduct(sums, numbers.ofRow()[row], one, 0, factor, 0);
                }
            }
            return sums;
        }
    }

    /** The join of two others. */
    record OfPair(Partials left, Partials right, MergingJoin join) implements Partials {
        @Override
        public Atom entries() {
            return join.entries;
        }

        @Override
        public long[] sum(Semiring ring, RowFactors factors, Budget budget) {
            try (Reservation scratch = new Reservation(budget)) {
                long[] lefts = left.sum(ring, factors, scratch);
                long[] rights = ring.gather(right.sum(ring, factors, scratch), join.right.items(), scratch);
                long[] sums = ring.zeros(entries().rowCount(), budget);
                join.forEachPair((entry, row, place) -> ring.addProduct(sums, entry, lefts, row, rights, place));
                return sums;
            }
        }
    }
}
