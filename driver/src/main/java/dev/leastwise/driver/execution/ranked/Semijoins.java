package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.column.KeySieve;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.common.Workers;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Terms;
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
                if (Terms.isWholeColumn(term) && !shape.variables.joinsNulls(terms)) {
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
            KeySieve keys = new KeySieve(semijoin.from.values, selections[semijoin.from.slot], memory);
            int passing = 0;
            for (int i = 0; i < SAMPLE; i++) {
                passing += keys.count(
                        Columns.wholeAt(target.column(), target.row((int) ((long) i * target.size() / SAMPLE))));
            }
            if (passing > SAMPLE * 3 / 4) {
                return;
            }
            kept = filter(keys, target, memory, work);
        }
        if (selections[slot] != null) {
            Allocate.free(work, selections[slot]);
        }
        selections[slot] = kept;
    }

    private static int[] filter(KeySieve keys, SelectedRows rows, Budget scratch, Budget budget) {
        int[][] chunks = new int[Parallel.chunks(rows.size())][];
        Workers.forEach(scratch, chunks.length, () -> Allocate.ints(scratch, Parallel.CHUNK), (buffer, chunk) -> {
            int from = chunk * Parallel.CHUNK;
            int size = Math.min(Parallel.CHUNK, rows.size() - from);
            for (int i = 0; i < size; i++) {
                buffer[i] = rows.row(from + i);
            }
            int count = keys.keep(rows.column(), buffer, size);
            scratch.reserve((long) Integer.BYTES * count);
            chunks[chunk] = Arrays.copyOf(buffer, count);
        });
        int[] kept = Allocate.ints(
                budget, Arrays.stream(chunks).mapToLong(chunk -> chunk.length).sum());
        int size = 0;
        for (int[] chunk : chunks) {
            System.arraycopy(chunk, 0, kept, size, chunk.length);
            size += chunk.length;
        }
        return kept;
    }
}
