package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Codes integers by their distance from the least, where they lie close together. Reads each key once. */
final class OffsetRanking {
    /** A range this wide is cheap however few rows there are. */
    private static final int ALWAYS_NARROW = 256;

    private final Keys keys;
    private final long widest;
    private final long[] buffer;
    private long least = Long.MAX_VALUE;
    private long greatest = Long.MIN_VALUE;

    private OffsetRanking(Keys keys, long widest) {
        this.keys = keys;
        this.widest = widest;
        this.buffer = keys.newBuffer();
    }

    /** Sets the codes and returns their values, or returns null if the range is too wide. */
    static @Nullable Column rank(SqlType type, Keys keys, Budget budget) {
        long widest = Math.min(2L * keys.size + ALWAYS_NARROW, Limits.LOADED_ROWS - 1L);
        List<OffsetRanking> scans = keys.forStripes(() -> new OffsetRanking(keys, widest), OffsetRanking::scan);
        long least = scans.stream().mapToLong(scan -> scan.least).min().orElseThrow();
        long greatest = scans.stream().mapToLong(scan -> scan.greatest).max().orElseThrow();
        if (Long.compareUnsigned(greatest - least, widest) > 0) {
            return null;
        }
        if (least != 0) {
            keys.forStripes(stripe -> subtract(stripe.codes(), stripe.from(), stripe.size(), (int) least));
        }
        keys.markNulls();
        return range(type, least, greatest, budget);
    }

    /** Leaves the low half of each key as its code, which is all that a small difference needs. */
    private void scan(int index) {
        if (least <= greatest && Long.compareUnsigned(greatest - least, widest) > 0) {
            return;
        }
        Keys.Stripe stripe = keys.stripes.get(index);
        keys.read(stripe, buffer);
        int[] codes = stripe.codes();
        int from = stripe.from();
        long low = least;
        long high = greatest;
        for (int i = 0, size = stripe.size(); i < size; i++) {
            long key = buffer[i];
            low = Math.min(low, key);
            high = Math.max(high, key);
            codes[from + i] = (int) key;
        }
        least = low;
        greatest = high;
    }

    private static void subtract(int[] codes, int from, int count, int amount) {
        for (int i = from; i < from + count; i++) {
            codes[i] -= amount;
        }
    }

    private static Column range(SqlType type, long least, long greatest, Budget budget) {
        int size = (int) (greatest - least + 1);
        if (least == (int) least && greatest == (int) greatest) {
            int[] values = Allocate.ints(budget, size);
            fill(values, (int) least);
            return new Column.Ints(type, values, null);
        }
        long[] values = Allocate.longs(budget, size);
        Arrays.setAll(values, code -> least + code);
        return new Column.Longs(type, values, null);
    }

    private static void fill(int[] values, int least) {
        for (int code = 0; code < values.length; code++) {
            values[code] = least + code;
        }
    }
}
