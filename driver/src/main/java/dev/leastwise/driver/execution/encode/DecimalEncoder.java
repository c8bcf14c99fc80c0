package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Encodes DECIMALs of a type too wide for a long. The codes ascend with the values. */
final class DecimalEncoder {
    /** A hash map's entry, its slot and its boxed code, and the slots of the sorted values. */
    private static final int BYTES_PER_DISTINCT = 96;

    private static final int COMPARISONS_PER_CHECKPOINT = 1 << 14;

    private DecimalEncoder() {}

    static Encoding encode(SqlType type, List<SelectedRows> selections, Budget budget) {
        boolean narrow = selections.stream().allMatch(selection -> fitsLongs(selection, budget));
        return narrow ? asLongs(type, selections, budget) : byComparison(type, selections, budget);
    }

    private static @Nullable BigDecimal valueAt(SelectedRows selection, int index) {
        return Columns.decimalAt(selection.column(), selection.row(index));
    }

    /** Writers often declare 38 digits for values that have few. */
    private static boolean fitsLongs(SelectedRows selection, Budget budget) {
        AtomicBoolean fits = new AtomicBoolean(true);
        Parallel.forRanges(budget, selection.size(), (from, to) -> {
            for (int i = from; i < to && fits.get(); i++) {
                BigDecimal value = valueAt(selection, i);
                if (value != null && value.precision() > SqlType.LONG_DIGITS) {
                    fits.set(false);
                }
            }
        });
        return fits.get();
    }

    private static Encoding asLongs(SqlType type, List<SelectedRows> selections, Budget budget) {
        Keys keys = new Keys(selections.stream().map(Digits::new).toList(), budget);
        DistinctKeys distinct = DistinctKeys.rank(keys, budget);
        return new Encoding(keys.codes, new Column.Unscaled(type, distinct.toArray(budget), null));
    }

    private static Encoding byComparison(SqlType type, List<SelectedRows> selections, Budget budget) {
        Map<BigDecimal, Integer> numbers = new HashMap<>();
        List<int[]> codes =
                selections.stream().map(each -> number(each, numbers, budget)).toList();
        BigDecimal[] sorted = numbers.keySet().toArray(new BigDecimal[0]);
        int[] comparisons = {0};
        Arrays.sort(sorted, (left, right) -> {
            if (++comparisons[0] % COMPARISONS_PER_CHECKPOINT == 0) {
                budget.checkpoint();
            }
            return left.compareTo(right);
        });
        int[] ranks = new int[sorted.length];
        Parallel.forRanges(budget, sorted.length, (from, to) -> {
            for (int rank = from; rank < to; rank++) {
                ranks[Objects.requireNonNull(numbers.get(sorted[rank]))] = rank;
            }
        });
        for (int[] own : codes) {
            Parallel.forRanges(budget, own.length, (from, to) -> Keys.translate(own, from, to, ranks));
        }
        budget.release((long) (BYTES_PER_DISTINCT - Long.BYTES) * sorted.length);
        return new Encoding(codes, new Column.Decimals(type, sorted));
    }

    /** Numbers the values in the order in which they appear. All have one scale, so equal numbers are equal objects. */
    private static int[] number(SelectedRows selection, Map<BigDecimal, Integer> numbers, Budget budget) {
        int[] codes = Allocate.ints(budget, selection.size());
        int from = 0;
        while (from < codes.length) {
            int count = Math.min(Keys.STRIPE, codes.length - from);
            int known = numbers.size();
            budget.checkpoint();
            budget.reserve((long) BYTES_PER_DISTINCT * count);
            for (int i = from; i < from + count; i++) {
                BigDecimal value = valueAt(selection, i);
                codes[i] = value == null ? -1 : numbers.computeIfAbsent(value, unseen -> numbers.size());
            }
            budget.release((long) BYTES_PER_DISTINCT * (count - (numbers.size() - known)));
            from += count;
        }
        return codes;
    }

    private record Digits(SelectedRows selection) implements Keys.Sequence {
        @Override
        public int size() {
            return selection.size();
        }

        @Override
        public void read(int from, int count, long[] keys) {
            for (int i = 0; i < count; i++) {
                BigDecimal value = valueAt(selection, from + i);
                keys[i] = value == null
                        ? 0
                        : value.scaleByPowerOfTen(value.scale()).longValue();
            }
        }

        @Override
        public boolean mayHaveNulls() {
            return true;
        }

        @Override
        public boolean isNull(int index) {
            return valueAt(selection, index) == null;
        }
    }
}
