package dev.leastwise.engine.elimination;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.KeyGroups;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.KeyIndex;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fresh values for the rows of two atoms, such that two rows share exactly one if they have the same key and pass a
 * comparison, and none otherwise.
 *
 * <p>Within a key's group, the rows of the high side fall into b blocks, numbered from 1 by descending rank, such that
 * each row of the low side matches the blocks from 1 to some i. The fresh values are the b dyadic ranges of a Fenwick
 * tree over the blocks. A low row gets those that make up its prefix, and a high row those that contain its block. So a
 * row has at most log2(b) + 1 values, and every value occurs on both sides.
 *
 * @param joinsEverything whether there is but one fresh value, which every row has
 */
record DyadicLink(End parent, End child, boolean joinsEverything) {
    /**
     * The rows of one atom.
     *
     * @param live loses the rows that match nothing
     * @param ranks the values that are compared, if any are
     */
    record Side(int size, int[][] key, BitSet live, int @Nullable [] ranks) {
        Side(IntTable table, List<String> key, BitSet live) {
            this(table.size(), table.columns(key), live, null);
        }

        Side rankedBy(int[] values) {
            return new Side(size, key, live, values);
        }

        private Side withRanksInKey() {
            if (ranks == null) {
                return this;
            }
            int[][] longer = Arrays.copyOf(key, key.length + 1);
            longer[key.length] = ranks;
            return new Side(size, longer, live, null);
        }
    }

    /**
     * The fresh values of one atom's rows. A row's first range is {@code blocks[row]}, and 0 stands for none.
     *
     * @param firstValues for each group, and one more, the number of fresh values in the groups before it
     */
    record End(boolean low, int[] groups, int[] blocks, int[] firstValues) {
        int nextRange(int row, int range) {
            int length = Integer.lowestOneBit(range);
            if (low) {
                return range - length;
            }
            int blockCount = firstValues[groups[row] + 1] - firstValues[groups[row]];
            return length <= blockCount - range ? range + length : 0;
        }

        int value(int row, int range) {
            return firstValues[groups[row]] + range - 1;
        }

        int valueCount(int row) {
            int count = 0;
            for (int range = blocks[row]; range != 0; range = nextRange(row, range)) {
                count++;
            }
            return count;
        }
    }

    /** Links rows whose ranks, if they have any, satisfy {@code parent operator child}. */
    static DyadicLink of(Side parent, Operator operator, Side child, Budget budget) {
        if (operator == Operator.EQUAL) {
            return ascending(parent.withRanksInKey(), false, child.withRanksInKey(), new Reservation(budget));
        }
        boolean strict = !operator.holds(0);
        if (operator.holds(-1)) {
            return ascending(parent, strict, child, new Reservation(budget));
        }
        DyadicLink turned = ascending(child, strict, parent, new Reservation(budget));
        return new DyadicLink(/* parent= */ turned.child, /* child= */ turned.parent, turned.joinsEverything);
    }

    private static DyadicLink ascending(Side low, boolean strict, Side high, Reservation memory) {
        // A group is named by its first row on the high side.
        int groupCount = high.size() + 1;
        int[] firstValues = Allocate.ints(memory, groupCount + 1L);
        End lowEnd;
        End highEnd;
        try (KeyIndex index = KeyIndex.of(high.key(), high.live(), memory)) {
            lowEnd = new End(true, groups(low, index, memory), Allocate.ints(memory, low.size()), firstValues);
            highEnd = new End(false, groups(high, index, memory), Allocate.ints(memory, high.size()), firstValues);
        }
        try (Reservation sorting = new Reservation(memory)) {
            Buckets lows = buckets(low, lowEnd, groupCount, new Reservation(sorting));
            Buckets highs = buckets(high, highEnd, groupCount, new Reservation(sorting));
            numberBlocks(lows, lowEnd, strict, highs, highEnd, memory);
        }
        dropUnmatched(low, lowEnd, memory);
        dropUnmatched(high, highEnd, memory);
        return new DyadicLink(lowEnd, highEnd, firstValues[groupCount] == 1);
    }

    private static int[] groups(Side side, KeyIndex index, Reservation memory) {
        int[] groups = Allocate.ints(memory, side.size());
        for (int row = 0; row < groups.length; row++) {
            Checkpoint.check(memory, row);
            groups[row] = side.live().get(row) ? index.find(side.key(), row) : KeyGroups.NONE;
        }
        return groups;
    }

    private static Buckets buckets(Side side, End end, int groupCount, Reservation memory) {
        GroupedItems unsorted = new GroupedItems(side.size(), groupCount, end.groups(), side.ranks(), null);
        return side.ranks() == null ? Buckets.of(unsorted, memory) : Buckets.byRank(unsorted, memory);
    }

    /** Merges the sides of each group by descending rank. A low row that reaches further high rows opens a block. */
    private static void numberBlocks(Buckets lows, End low, boolean strict, Buckets highs, End high, Budget budget) {
        int[] firstValues = low.firstValues();
        long steps = 0;
        for (int group = 0; group + 1 < firstValues.length; group++) {
            Checkpoint.check(budget, steps++);
            int block = 0;
            int next = highs.starts()[group];
            for (int place = lows.starts()[group]; place < lows.starts()[group + 1]; place++) {
                Checkpoint.check(budget, steps++);
                int first = next;
                int floor = rank(lows, place) + (strict ? 1 : 0);
                while (next < highs.starts()[group + 1] && rank(highs, next) >= floor) {
                    high.blocks()[highs.items()[next++]] = block + 1;
                }
                block += next > first ? 1 : 0;
                low.blocks()[lows.items()[place]] = block;
            }
            firstValues[group + 1] = firstValues[group] + block;
        }
    }

    private static int rank(Buckets buckets, int place) {
        return buckets.ranks() == null ? 0 : buckets.ranks()[place];
    }

    private static void dropUnmatched(Side side, End end, Budget budget) {
        for (int row = 0; row < side.size(); row++) {
            Checkpoint.check(budget, row);
            if (end.blocks()[row] == 0) {
                side.live().clear(row);
            }
        }
    }
}
