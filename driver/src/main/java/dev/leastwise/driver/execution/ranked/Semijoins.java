package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.common.Workers;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Drops rows that have no partner in a much smaller table, before anything is encoded or sorted. The smallest table
 * goes first, so that one filter can pass along a chain. It only saves work: some rows without a partner may stay.
 */
final class Semijoins {
    /** Joins of smaller tables are cheap as they are. */
    private static final int FEWEST_ROWS = Parallel.CHUNK;

    private static final int SAMPLE = 256;

    /** A column that must equal another, and the place of its table in the join. */
    private record JoinColumn(int slot, Column values) {}

    private record Semijoin(JoinColumn from, JoinColumn to) {}

    private final int[] @Nullable [] selections;
    private final int[] rowCounts;
    private final Work work;

    private Semijoins(int[] @Nullable [] selections, int[] rowCounts, Work work) {
        this.selections = selections;
        this.rowCounts = rowCounts;
        this.work = work;
    }

    /** Narrows the selections, in which null stands for all the rows of a table. */
    static void reduce(
            JoinShape shape, LoadedColumns loaded, int[] rowCounts, int[] @Nullable [] selections, Work work) {
        Semijoins semijoins = new Semijoins(selections, rowCounts, work);
        int largest = 0;
        for (int slot = 0; slot < rowCounts.length; slot++) {
            largest = Math.max(largest, semijoins.size(slot));
        }

        if (largest >= FEWEST_ROWS && !shape.conjuncts.hasComparisons()) {
            semijoins.run(candidates(shape, loaded, rowCounts, work));
        }
    }

    private static List<Semijoin> candidates(JoinShape shape, LoadedColumns loaded, int[] rowCounts, Work work) {
        List<Semijoin> candidates = new ArrayList<>();
        for (List<Expr> terms : shape.variables.equalTerms()) {
            List<JoinColumn> columns = new ArrayList<>();
            for (Expr term : terms) {
                boolean whole = term.type().isInteger() || term.type().equals(SqlType.DATE);
                if (whole
                        && term instanceof Expr.ColumnRef
                        && !Terms.isRowId(term)
                        && !shape.variables.joinsNulls(terms)) {
                    int slot = shape.slotOf(term);
                    columns.add(new JoinColumn(slot, loaded.gather(term, rowCounts[slot], null, work)));
                }
            }
            for (JoinColumn from : columns) {
                for (JoinColumn to : columns) {
                    if (from.slot != to.slot) {
                        candidates.add(new Semijoin(from, to));
                    }
                }
            }
        }
        return candidates;
    }

    private void run(List<Semijoin> candidates) {
        // How many rows each one's smaller table had when it was tried. It is tried again once a quarter are gone.
        int[] triedWith = new int[candidates.size()];
        Arrays.fill(triedWith, Integer.MAX_VALUE);
        while (true) {
            int best = -1;
            for (int i = 0; i < triedWith.length; i++) {
                int size = size(candidates.get(i).from.slot);
                if (size < triedWith[i] - triedWith[i] / 4
                        && size < size(candidates.get(i).to.slot) / 2
                        && (best < 0 || size < size(candidates.get(best).from.slot))) {
                    best = i;
                }
            }
            if (best < 0) {
                return;
            }
            triedWith[best] = size(candidates.get(best).from.slot);
            apply(candidates.get(best));
        }
    }

    private int size(int slot) {
        int[] rows = selections[slot];
        return rows == null ? rowCounts[slot] : rows.length;
    }

    private void apply(Semijoin semijoin) {
        int slot = semijoin.to.slot;
        SelectedRows target = new SelectedRows(semijoin.to.values, selections[slot]);
        int[] kept;
        try (Reservation memory = new Reservation(work)) {
            KeySieve keys =
                    new KeySieve(new SelectedRows(semijoin.from.values, selections[semijoin.from.slot]), memory);
            int passing = 0;
            for (int i = 0; i < SAMPLE; i++) {
                passing += keys.count(valueAt(target.column(), target.row((int) ((long) i * target.size() / SAMPLE))));
            }
            if (passing > SAMPLE * 3 / 4) {
                return;
            }
            kept = keys.filter(target, memory, work);
        }
        if (selections[slot] != null) {
            Allocate.free(work, selections[slot]);
        }
        selections[slot] = kept;
    }

    /** What lies under a NULL may pass or not, since a NULL has no partner either way. */
    private static long valueAt(Column column, int row) {
        return column instanceof Column.Ints ints ? ints.values()[row] : ((Column.Longs) column).values()[row];
    }

    /** A bit for each key, by its remainder if the keys lie close together, and otherwise by a hash. */
    private static final class KeySieve {
        private static final int BITS_PER_KEY = 32;
        private static final long ALWAYS_CHEAP = 1 << 23;

        private final long[] words;
        private final long multiplier;
        private final int shift;

        KeySieve(SelectedRows keys, Budget budget) {
            long least = Long.MAX_VALUE;
            long greatest = Long.MIN_VALUE;
            for (int i = 0; i < keys.size(); i++) {
                least = Math.min(least, valueAt(keys.column(), keys.row(i)));
                greatest = Math.max(greatest, valueAt(keys.column(), keys.row(i)));
            }
            long affordable = Math.max(ALWAYS_CHEAP, (long) BITS_PER_KEY * keys.size());
            boolean close = Long.compareUnsigned(greatest - least, affordable) < 0;
            long wanted = Math.max(close ? greatest - least : 0, (long) BITS_PER_KEY * keys.size()) | Short.MAX_VALUE;
            shift = Long.numberOfLeadingZeros(wanted);
            multiplier = close ? 1L << shift : 0x9E3779B97F4A7C15L;
            words = Allocate.longs(budget, (-1L >>> shift) / Long.SIZE + 1);
            for (int i = 0; i < keys.size(); i++) {
                long bit = (valueAt(keys.column(), keys.row(i)) * multiplier) >>> shift;
                words[(int) (bit >>> 6)] |= 1L << bit;
            }
        }

        /** Returns 1 if a key may be one of these. */
        int count(long key) {
            long bit = (key * multiplier) >>> shift;
            return (int) (words[(int) (bit >>> 6)] >>> bit) & 1;
        }

        int[] filter(SelectedRows rows, Budget scratch, Budget budget) {
            int[][] chunks = new int[Parallel.chunks(rows.size())][];
            Workers.forEach(scratch, chunks.length, () -> Allocate.ints(scratch, Parallel.CHUNK), (buffer, chunk) -> {
                int from = chunk * Parallel.CHUNK;
                int count = keep(rows, from, from + Math.min(Parallel.CHUNK, rows.size() - from), buffer);
                scratch.reserve((long) Integer.BYTES * count);
                chunks[chunk] = Arrays.copyOf(buffer, count);
            });
            int[] kept = Allocate.ints(
                    budget,
                    Arrays.stream(chunks).mapToLong(chunk -> chunk.length).sum());
            int size = 0;
            for (int[] chunk : chunks) {
                System.arraycopy(chunk, 0, kept, size, chunk.length);
                size += chunk.length;
            }
            return kept;
        }

        private int keep(SelectedRows rows, int from, int to, int[] kept) {
            Column column = rows.column();
            int count = 0;
            for (int i = from; i < to; i++) {
                int row = rows.row(i);
                kept[count] = row;
                count += count(valueAt(column, row));
            }
            return count;
        }
    }
}
