package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Workers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Ranks text values, none of them NULL, by their bytes, seven at a time. All threads rank the first bytes in which the values
 * differ; then each takes groups that still tie and sorts them by the bytes after.
 */
final class TextSorter {
    /** Groups that start within a stretch of this many values are one task. */
    private static final int TASK_SIZE = 1 << 13;

    /** Values that agree in their first {@code depth} bytes, by their place in the sorter. */
    private record Tie(int from, int to, int depth) {}

    private final Column.Text values;
    private final Budget budget;

    TextSorter(Column.Text values, Budget budget) {
        this.values = values;
        this.budget = budget;
    }

    /** The index of each row's value among the distinct ones, and their number. */
    record Ranks(int[] ofRow, int count) {}

    Ranks ranks() {
        int size = values.size();
        if (size < 2) {
            return new Ranks(Allocate.ints(budget, size), size);
        }
        int depth = sharedPrefix();
        Keys keys = new Keys(List.of(new Prefixes(depth)), budget);
        DistinctKeys distinct = DistinctKeys.rank(keys, budget);
        boolean decided =
                distinct.size() == size || Arrays.stream(distinct.runs()).allMatch(TextSorter::allEnd);
        Ranks byPrefix = new Ranks(keys.codes.get(0), distinct.size());
        distinct.release(budget);
        return decided ? byPrefix : refine(byPrefix, depth + TextBytes.KEY_BYTES);
    }

    private static boolean allEnd(long[] keys) {
        boolean goesOn = false;
        for (long key : keys) {
            goesOn |= TextBytes.goesOn(key);
        }
        return !goesOn;
    }

    /** Sorts the rows of each rank by their later bytes. In the order, a row that equals the one before is complemented. */
    private Ranks refine(Ranks coarse, int depth) {
        int[] ranks = coarse.ofRow();
        int size = ranks.length;
        int[] order = Allocate.ints(budget, size);
        int[] starts = group(ranks, coarse.count(), order);
        Workers.forEach(budget, (size - 1) / TASK_SIZE + 1, () -> new PairSorter(budget), (sorter, task) -> {
                    int found = Arrays.binarySearch(starts, task * TASK_SIZE);
                    int end = (int) Math.min(size, (task + 1L) * TASK_SIZE);
                    for (int group = found < 0 ? -found - 1 : found; starts[group] < end; group++) {
                        sortGroup(sorter, order, starts[group], starts[group + 1], depth);
                    }
                })
                .forEach(PairSorter::release);
        int count = 0;
        for (int row : order) {
            count += row < 0 ? 0 : 1;
            ranks[row < 0 ? ~row : row] = count - 1;
        }
        Allocate.free(budget, order, starts);
        return new Ranks(ranks, count);
    }

    private int sharedPrefix() {
        int[] shared = new int[Parallel.chunks(values.size())];
        Parallel.forRanges(
                budget, values.size(), (from, to) -> shared[from / Parallel.CHUNK] = sharedWithFirst(from, to));
        return Arrays.stream(shared).min().orElseThrow();
    }

    private int sharedWithFirst(int from, int to) {
        int shared = values.lengths()[0];
        int first = values.offset(0);
        for (int row = from; row < to && shared > 0; row++) {
            int at = values.offset(row);
            int length = Math.min(shared, values.lengths()[row]);
            int mismatch = Arrays.mismatch(values.page(0), first, first + length, values.page(row), at, at + length);
            shared = mismatch < 0 ? length : mismatch;
        }
        return shared;
    }

    /** Lists the rows by group in {@code order}, and returns where each group starts, and then the size. */
    private int[] group(int[] groups, int count, int[] order) {
        int[] starts = Allocate.ints(budget, count + 1);
        for (int group : groups) {
            starts[group]++;
        }
        for (int group = 1; group <= count; group++) {
            starts[group] += starts[group - 1];
        }
        for (int row = 0; row < groups.length; row++) {
            if (row % Parallel.CHUNK == 0) {
                budget.checkpoint();
            }
            order[--starts[groups[row]]] = row;
        }
        return starts;
    }

    private void sortGroup(PairSorter sorter, int[] order, int from, int to, int depth) {
        int size = to - from;
        if (size < 2) {
            return;
        }
        sorter.ensureCapacity(size);
        System.arraycopy(order, from, sorter.items(), 0, size);
        // A stack of our own, since long values can tie to any depth.
        Deque<Tie> ties = new ArrayDeque<>();
        ties.push(new Tie(0, size, depth));
        long sinceCheckpoint = 0;
        while (!ties.isEmpty()) {
            Tie tie = ties.pop();
            sinceCheckpoint += tie.to() - tie.from();
            if (sinceCheckpoint > Parallel.CHUNK) {
                budget.checkpoint();
                sinceCheckpoint = 0;
            }
            split(sorter, tie, ties);
        }
        System.arraycopy(sorter.items(), 0, order, from, size);
    }

    private void split(PairSorter sorter, Tie tie, Deque<Tie> ties) {
        long[] keys = sorter.keys();
        int[] rows = sorter.items();
        for (int i = tie.from(); i < tie.to(); i++) {
            keys[i] = TextBytes.sortKey(values, rows[i], tie.depth());
        }
        sorter.sort(tie.from(), tie.to());
        int start = tie.from();
        for (int i = start + 1; i <= tie.to(); i++) {
            if (i == tie.to() || keys[i] != keys[start]) {
                if (i - start > 1 && TextBytes.goesOn(keys[start])) {
                    ties.push(new Tie(start, i, tie.depth() + TextBytes.KEY_BYTES));
                } else {
                    for (int equal = start + 1; equal < i; equal++) {
                        rows[equal] = ~rows[equal];
                    }
                }
                start = i;
            }
        }
    }

    private final class Prefixes implements Keys.Sequence {
        private final int depth;

        Prefixes(int depth) {
            this.depth = depth;
        }

        @Override
        public int size() {
            return values.size();
        }

        @Override
        public void read(int from, int count, long[] keys) {
            for (int i = 0; i < count; i++) {
                keys[i] = TextBytes.sortKey(values, from + i, depth);
            }
        }

        @Override
        public boolean mayHaveNulls() {
            return false;
        }

        @Override
        public boolean isNull(int index) {
            return false;
        }
    }
}
