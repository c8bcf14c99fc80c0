package dev.leastwise.engine.rows;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Sets of rows of a table, one bit a row. */
public final class Masks {
    private Masks() {}

    public static BitSet all(int size) {
        BitSet rows = new BitSet(size);
        rows.set(0, size);
        return rows;
    }

    /** Lists the rows in ascending order. */
    public static int[] rows(BitSet mask, Budget budget) {
        int[] rows = Allocate.ints(budget, mask.cardinality());
        int row = -1;
        for (int i = 0; i < rows.length; i++) {
            Checkpoint.check(budget, i);
            row = mask.nextSetBit(row + 1);
            rows[i] = row;
        }
        return rows;
    }

    /** Returns the rows that meet a clause over the table's variables. */
    public static BitSet matching(IntTable table, FilterClause clause, Budget budget) {
        if (clause.only() instanceof Condition.Within within
                && within.score().variables().size() == 1
                && within.values().size() <= 1) {
            return inRange(table.column(within.score().variables().get(0)), within.values(), budget);
        }
        Supplier<Predicate<int[]>> tests = clause.compile(Slots.of(List.of(table)));
        long[] words = words(table.size());
        Parallel.forRanges(budget, table.size(), (from, to) -> {
            Predicate<int[]> test = tests.get();
            int[] rows = new int[1];
            for (int row = from; row < to; row++) {
                rows[0] = row;
                words[row >>> 6] |= (test.test(rows) ? 1L : 0L) << row;
            }
        });
        return BitSet.valueOf(words);
    }

    /** The commonest filter, free of branches: at most one range, and perhaps NULL. */
    private static BitSet inRange(int[] values, Ranges range, Budget budget) {
        int low = range.size() == 0 ? 0 : range.from(0);
        int last = range.size() == 0 ? -1 : range.to(0) - 1;
        int nullPasses = range.contains(Atom.NULL) ? -1 : 0;
        long[] words = words(values.length);
        Parallel.forRanges(budget, values.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                int value = values[row];
                int passes = (~((value - low) | (last - value)) | (value & nullPasses)) >>> 31;
                words[row >>> 6] |= (long) passes << row;
            }
        });
        return BitSet.valueOf(words);
    }

    private static long[] words(int size) {
        return new long[size / Long.SIZE + 1];
    }

    /** Takes out of {@code rows} those that agree with none of {@code otherRows} on the variables of both tables. */
    public static void semijoin(
            IntTable table, BitSet rows, IntTable other, BitSet otherRows, List<String> on, Budget budget) {
        int[][] keys = table.columns(on);
        try (KeyIndex index = KeyIndex.of(other.columns(on), otherRows, budget)) {
            long[] words = rows.toLongArray();
            Parallel.forRanges(budget, rows.length(), (from, to) -> {
                for (int word = from >>> 6; word <= (to - 1) >>> 6; word++) {
                    for (long bits = words[word]; bits != 0; bits &= bits - 1) {
                        if (index.find(keys, (word << 6) + Long.numberOfTrailingZeros(bits)) < 0) {
                            words[word] ^= Long.lowestOneBit(bits);
                        }
                    }
                }
            });
            rows.and(BitSet.valueOf(words));
        }
    }

    /** Returns the first row of each distinct combination of some columns. */
    public static BitSet distinct(int[][] columns, int size, Budget budget) {
        BitSet firsts = new BitSet(size);
        try (KeyIndex index = KeyIndex.empty(columns, size, budget)) {
            for (int row = 0; row < size; row++) {
                Checkpoint.check(budget, row);
                if (index.add(row) == row) {
                    firsts.set(row);
                }
            }
        }
        return firsts;
    }
}
