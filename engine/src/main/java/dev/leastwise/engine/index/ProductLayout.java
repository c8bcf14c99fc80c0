package dev.leastwise.engine.index;

import dev.leastwise.engine.support.Ints;

/**
 * How an item of {@link Products} is packed into words: its source, its pivot arm, and the length of its prefix in each
 * arm. A field has just the bits that its values need, so a few arms usually share one word.
 */
final class ProductLayout {
    final int arms;
    final int words;

    private final int sourceBits;
    private final long sourceMask;
    private final int pivotMask;
    private final int[] wordOf;
    private final int[] shiftOf;
    private final int[] maskOf;

    ProductLayout(int sources, int[] longestPrefixes) {
        arms = longestPrefixes.length;
        sourceBits = Ints.bits(sources);
        sourceMask = (1L << sourceBits) - 1;
        pivotMask = (1 << Ints.bits(arms - 1)) - 1;
        wordOf = new int[arms];
        shiftOf = new int[arms];
        maskOf = new int[arms];
        int word = 0;
        int used = sourceBits + Ints.bits(arms - 1);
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
        words = word + 1;
    }

    int source(long[] records, int index) {
        return (int) (records[index * words] & sourceMask);
    }

    int pivot(long[] records, int index) {
        return (int) (records[index * words] >>> sourceBits) & pivotMask;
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

    /** Writes an item with the prefixes that {@code prefixes} holds for the source. */
    void write(long[] records, int index, int source, int pivot, long[] prefixes) {
        records[index * words] = prefixes[source * words] | source | ((long) pivot << sourceBits);
        for (int word = 1; word < words; word++) {
            records[index * words + word] = prefixes[source * words + word];
        }
    }
}
