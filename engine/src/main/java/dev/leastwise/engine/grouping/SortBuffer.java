package dev.leastwise.engine.grouping;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;

/** The parallel arrays that {@link RankSort} moves. Where all items share a group, {@code groups} is empty. */
record SortBuffer(int[] ranks, int[] items, int[] groups) {
    /** So many items, and their scratch, fit in the cache of one core. */
    static final int CACHED_ITEMS = 1 << 13;

    private static final int DIGIT_BITS = 12;
    private static final int INSERTION_ITEMS = 24;
    private static final int[] ONE_GROUP = {};

    static SortBuffer allocate(long size, boolean grouped, Reservation memory) {
        int[][] arrays = grouped ? Allocate.intsEach(memory, size, size, size) : Allocate.intsEach(memory, size, size);
        return new SortBuffer(arrays[0], arrays[1], grouped ? arrays[2] : ONE_GROUP);
    }

    /** Returns how far a rank is below the ceiling. It is what the sort reads, in ascending order. */
    static int depth(int rank, int ceiling) {
        int depth = ceiling - rank;
        return depth & ~(depth >> 31);
    }

    boolean grouped() {
        return groups.length > 0;
    }

    void set(int index, int rank, int item, int group) {
        ranks[index] = rank;
        items[index] = item;
        if (grouped()) {
            groups[index] = group;
        }
    }

    void free(Reservation memory) {
        memory.free(ranks);
        memory.free(items);
        memory.free(groups);
    }

    /** Sorts a range whose depths differ in their low {@code bits} only, least significant digit first. */
    void sort(int from, int to, int ceiling, int bits, SortBuffer scratch, Budget budget) {
        int size = to - from;
        if (size <= INSERTION_ITEMS) {
            insertionSort(from, to);
            return;
        }
        int widestDigit = Math.min(DIGIT_BITS, Ints.bits(size) + 1);
        int passes = (bits + widestDigit - 1) / widestDigit;
        int digitBits = (bits + passes - 1) / passes;
        int[] next = new int[1 << digitBits];
        boolean inScratch = false;
        for (int shift = 0; shift < bits; shift += digitBits) {
            budget.checkpoint();
            SortBuffer source = inScratch ? scratch : this;
            int start = inScratch ? 0 : from;
            if (source.countDigits(start, start + size, ceiling, shift, next, inScratch ? from : 0)) {
                source.scatter(start, start + size, ceiling, shift, next, inScratch ? this : scratch);
                inScratch = !inScratch;
            }
        }
        if (inScratch) {
            System.arraycopy(scratch.ranks, 0, ranks, from, size);
            System.arraycopy(scratch.items, 0, items, from, size);
            if (grouped()) {
                System.arraycopy(scratch.groups, 0, groups, from, size);
            }
        }
    }

    /** Sets {@code next} to the first place of each digit, and returns whether the digits differ at all. */
    private boolean countDigits(int from, int to, int ceiling, int shift, int[] next, int firstPlace) {
        int mask = next.length - 1;
        Arrays.fill(next, 0);
        for (int i = from; i < to; i++) {
            next[(depth(ranks[i], ceiling) >>> shift) & mask]++;
        }
        if (next[(depth(ranks[from], ceiling) >>> shift) & mask] == to - from) {
            return false;
        }
        int place = firstPlace;
        for (int digit = 0; digit < next.length; digit++) {
            int count = next[digit];
            next[digit] = place;
            place += count;
        }
        return true;
    }

    private void scatter(int from, int to, int ceiling, int shift, int[] next, SortBuffer target) {
        int mask = next.length - 1;
        for (int i = from; i < to; i++) {
            int rank = ranks[i];
            target.set(next[(depth(rank, ceiling) >>> shift) & mask]++, rank, items[i], group(i));
        }
    }

    private void insertionSort(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            int rank = ranks[i];
            int item = items[i];
            int group = group(i);
            int place = i;
            for (; place > from && ranks[place - 1] < rank; place--) {
                set(place, ranks[place - 1], items[place - 1], group(place - 1));
            }
            set(place, rank, item, group);
        }
    }

    private int group(int index) {
        return grouped() ? groups[index] : 0;
    }

    /** Returns what sorting {@code copies} inputs would give, each equal to the one that was sorted here. */
    SortBuffer repeat(int copies, Reservation memory) {
        SortBuffer repeated = allocate((long) ranks.length * copies, true, memory);
        Parallel.forRanges(memory, ranks.length, (from, to) -> {
            int rank = ranks[from];
            int tieStart = rank == Integer.MAX_VALUE ? 0 : Ints.firstBelow(ranks, 0, from, rank + 1);
            while (tieStart < to) {
                int tieEnd = endOfTie(Math.max(from, tieStart), to);
                for (int i = Math.max(from, tieStart); i < Math.min(to, tieEnd); i++) {
                    int place = tieStart * copies + (i - tieStart);
                    for (int copy = 0; copy < copies; copy++) {
                        repeated.set(place + copy * (tieEnd - tieStart), ranks[i], items[i], groups[i] | copy);
                    }
                }
                tieStart = tieEnd;
            }
        });
        return repeated;
    }

    /** Walks as far as {@code limit}, and searches beyond it. */
    private int endOfTie(int index, int limit) {
        int end = index + 1;
        while (end < limit && ranks[end] == ranks[index]) {
            end++;
        }
        return end < limit ? end : Ints.firstBelow(ranks, end, ranks.length, ranks[index]);
    }
}
