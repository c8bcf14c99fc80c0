package dev.leastwise.engine.index;

import dev.leastwise.engine.grouping.Ints;
import dev.leastwise.engine.grouping.RankSort;

/**
 * How an item of {@link Products} is packed into words: the length of its prefix in each arm, and its <i>slot</i>, which
 * is its source followed by its pivot arm. A field has just the bits that its values need, so a few arms usually share
 * one word. Where the slot would take a word more, it is kept apart, in an int.
 */
final class ProductLayout {
    final int arms;
    final int words;
    final boolean slotApart;

    private final int armBits;
    private final long slotMask;
    private final int[] wordOf;
    private final int[] shiftOf;
    private final int[] maskOf;

    ProductLayout(int sources, int[] longestPrefixes) {
        arms = longestPrefixes.length;
        armBits = RankSort.inputBits(arms);
        wordOf = new int[arms];
        shiftOf = new int[arms];
        maskOf = new int[arms];
        int slotBits = Ints.bits(sources) + armBits;
        slotApart = place(longestPrefixes, 0) < place(longestPrefixes, slotBits);
        slotMask = slotApart ? 0 : (1L << slotBits) - 1;
        words = place(longestPrefixes, slotApart ? 0 : slotBits);
    }

    /** Lays out the prefixes after some bits, and returns the number of words. */
    private int place(int[] longestPrefixes, int firstBit) {
        int word = 0;
        int used = firstBit;
        for (int arm = 0; arm < arms; arm++) {
            int bits = Ints.bits(longestPrefixes[arm]);
            if (used + bits > Long.SIZE) {
                word++;
                used = 0;
            }
            wordOf[arm] = word;
            shiftOf[arm] = used;
            maskOf[arm] = (int) ((1L << bits) - 1);
            used += bits;
        }
        return word + 1;
    }

    /** Returns the slot of an item that holds its own. */
    int slot(long[] records, int index) {
        return (int) (records[index * words] & slotMask);
    }

    int source(int slot) {
        return slot >>> armBits;
    }

    int pivot(int slot) {
        return slot & ((1 << armBits) - 1);
    }

    int prefix(long[] records, int index, int arm) {
        return (int) (records[index * words + wordOf[arm]] >>> shiftOf[arm]) & maskOf[arm];
    }

    /** Multiplies the prefixes of a one-word item, but for the pivot's. They share that word, so the product fits. */
    long productOfPrefixes(long record, int pivot) {
        long product = 1;
        for (int arm = 0; arm < arms; arm++) {
            long prefix = (record >>> shiftOf[arm]) & maskOf[arm];
            product *= prefix - ((prefix - 1) & (((arm ^ pivot) - 1) >> 31));
        }
        return product;
    }

    /** Lengthens a prefix, and returns its new length. */
    int extend(long[] records, int index, int arm, int entries) {
        int word = index * words + wordOf[arm];
        records[word] += (long) entries << shiftOf[arm];
        return (int) (records[word] >>> shiftOf[arm]) & maskOf[arm];
    }

    /** Writes an item with the prefixes that {@code prefixes} holds for its source. */
    void write(long[] records, int index, int slot, long[] prefixes) {
        int source = source(slot);
        records[index * words] = prefixes[source * words] | (slot & slotMask);
        for (int word = 1; word < words; word++) {
            records[index * words + word] = prefixes[source * words + word];
        }
    }
}
