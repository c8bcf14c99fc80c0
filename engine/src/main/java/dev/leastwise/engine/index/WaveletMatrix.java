package dev.leastwise.engine.index;

import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.Counts;

/**
 * The entries of a node in a second order within each group, sorted back one bit at a time. An entry's value is its
 * offset in its group. Each level moves the entries whose next bit is 0 to the <i>left</i>, and keeps their order, so a
 * place in the second order can be followed down to any block of offsets. A level takes two bits for each entry and,
 * unless every entry has one answer, the running sums of its left side.
 */
final class WaveletMatrix {
    /** Where each entry stands in the second order. */
    final int[] places;

    /** For each level and 32 places: how many before them go left, and in the low half, which of them do. */
    private final long[][] words;

    private final int[] lefts;
    private final Counts[] sums;

    /** Has a level for each bit of an offset from {@code bits - 1} down to {@code blockBits}. Frees {@code order}. */
    WaveletMatrix(Node node, int[] order, int bits, int blockBits, Reservation memory) {
        int size = node.size();
        places = Allocate.ints(memory, size);
        words = new long[bits][];
        lefts = new int[bits];
        sums = new Counts[bits];
        int[] offsets = Allocate.ints(memory, size);
        for (int group = 0; group < node.starts.length - 1; group++) {
            for (int place = node.starts[group]; place < node.starts[group + 1]; place++) {
                places[order[place]] = place;
                offsets[place] = order[place] - node.starts[group];
            }
        }
        boolean weighed = !node.counts.unit();
        for (int place = 0; weighed && place < size; place++) {
            order[place] = node.item(order[place]);
        }
        int[] scratch = Allocate.ints(memory, size);
        for (int bit = bits - 1; bit >= blockBits; bit--) {
            memory.checkpoint();
            words[bit] = mark(offsets, bit, memory);
            lefts[bit] = left(bit, size);
            moveDown(offsets, bit, scratch);
            if (weighed) {
                moveDown(order, bit, scratch);
            }
            sums[bit] = weighed ? new Weigher(node.items, order, lefts[bit], memory).weigh() : Counts.UNIT;
        }
        memory.free(order);
        Allocate.free(memory, offsets, scratch);
    }

    private static long[] mark(int[] offsets, int bit, Reservation memory) {
        long[] level = Allocate.longs(memory, offsets.length / Integer.SIZE + 1);
        long before = 0;
        for (int word = 0; word < level.length; word++) {
            int first = word * Integer.SIZE;
            int marks = 0;
            for (int i = 0; i < Math.min(Integer.SIZE, offsets.length - first); i++) {
                marks |= ((~offsets[first + i] >>> bit) & 1) << i;
            }
            level[word] = (before << Integer.SIZE) | Integer.toUnsignedLong(marks);
            before += Integer.bitCount(marks);
        }
        return level;
    }

    private void moveDown(int[] values, int bit, int[] scratch) {
        long[] level = words[bit];
        int left = 0;
        int right = lefts[bit];
        for (int place = 0; place < scratch.length; place++) {
            // The side is as good as random, so this avoids a branch.
            int goesLeft = ((int) level[place / Integer.SIZE] >>> place) & 1;
            scratch[right + ((left - right) & -goesLeft)] = values[place];
            left += goesLeft;
            right += 1 - goesLeft;
        }
        System.arraycopy(scratch, 0, values, 0, scratch.length);
    }

    /** Returns where a place of one level leads on the left of the next. */
    int left(int bit, int place) {
        long word = words[bit][place / Integer.SIZE];
        return (int) (word >>> Integer.SIZE) + Integer.bitCount((int) word & ((1 << place) - 1));
    }

    /** Returns where it leads on the right, given where it does on the left. */
    int right(int bit, int place, int left) {
        return lefts[bit] + place - left;
    }

    /** Returns the answers of the entries that a level moves left. */
    Counts sums(int bit) {
        return sums[bit];
    }
}
