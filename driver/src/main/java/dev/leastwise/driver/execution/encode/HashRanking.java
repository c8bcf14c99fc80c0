package dev.leastwise.driver.execution.encode;

import dev.leastwise.engine.Budget;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Ranks keys of which few are distinct: each thread numbers those it meets in a table that fits its cache, and only
 * the tables are sorted. With many distinct keys it gives up, as a rule within the first stripe.
 */
final class HashRanking {
    static final int MOST_DISTINCT = 1 << 13;

    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private final long[] buffer;

    /** The distinct keys, by number. */
    private final long[] seen;

    /** For each slot, 0 or one more than the number of its key. At most a quarter are in use. */
    private final char[] slots;

    private final int shift;
    private int count;
    private int[] ranks = {};

    private HashRanking(Keys keys) {
        buffer = keys.newBuffer();
        seen = new long[Math.min(keys.size, MOST_DISTINCT)];
        slots = new char[4 * Integer.highestOneBit(2 * seen.length - 1)];
        shift = Long.numberOfLeadingZeros(slots.length - 1L);
    }

    /** Sets the codes and returns the distinct keys in order, or returns null if there are too many. */
    static long @Nullable [] rank(Keys keys, Budget budget) {
        HashRanking[] tableOfStripe = new HashRanking[keys.stripes.size()];
        AtomicBoolean tooMany = new AtomicBoolean();
        List<HashRanking> tables = keys.forStripes(() -> new HashRanking(keys), (table, index) -> {
            tableOfStripe[index] = table;
            if (!tooMany.get() && !table.number(keys, keys.stripes.get(index))) {
                tooMany.set(true);
            }
        });
        if (tooMany.get()) {
            return null;
        }
        long[] distinct = union(tables, budget);
        for (HashRanking table : tables) {
            table.ranks = new int[table.count];
            Arrays.setAll(table.ranks, number -> Arrays.binarySearch(distinct, table.seen[number]));
        }
        keys.forStripes(
                () -> tableOfStripe, (owners, index) -> Keys.translate(keys.stripes.get(index), owners[index].ranks));
        return distinct;
    }

    /** Leaves the number of each key as its code, and returns false if the table fills up. */
    private boolean number(Keys keys, Keys.Stripe stripe) {
        keys.read(stripe, buffer);
        int[] codes = stripe.codes();
        int from = stripe.from();
        for (int i = 0, size = stripe.size(); i < size; i++) {
            long key = buffer[i];
            int slot = (int) (((key ^ (key >>> 32)) * GOLDEN_RATIO) >>> shift);
            while (slots[slot] != 0 && seen[slots[slot] - 1] != key) {
                slot = (slot + 1) & (slots.length - 1);
            }
            if (slots[slot] == 0) {
                if (count == seen.length) {
                    return false;
                }
                seen[count++] = key;
                slots[slot] = (char) count;
            }
            codes[from + i] = slots[slot] - 1;
        }
        return true;
    }

    private static long[] union(List<HashRanking> tables, Budget budget) {
        long[] all = {};
        for (HashRanking table : tables) {
            all = Arrays.copyOf(all, all.length + table.count);
            System.arraycopy(table.seen, 0, all, all.length - table.count, table.count);
        }
        Arrays.sort(all);
        int count = 0;
        for (long key : all) {
            if (count == 0 || key != all[count - 1]) {
                all[count++] = key;
            }
        }
        budget.reserve((long) Long.BYTES * count);
        return Arrays.copyOf(all, count);
    }
}
