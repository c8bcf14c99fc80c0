package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.ColumnBuilder;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.execution.encode.Encoding;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** How often each value occurs in each group, for percentiles, the mode and aggregates of distinct values. */
final class Frequencies implements Accumulator {
    private final Work work;
    private final Pairs pairs;
    private final Cell valueCell;

    /** These three have an entry for each distinct pair of a group and a value. */
    private final ColumnBuilder values;

    private final ExactSums weights;
    private int[] groups = {};

    private @Nullable Sorted sorted;

    /** The pairs by group and then by value: those of group g stand from {@code starts[g]} to {@code starts[g + 1]}. */
    private record Sorted(Column values, int[] pairs, int[] starts) {}

    Frequencies(SqlType type, Work work) {
        this.work = work;
        this.pairs = new Pairs(type, work);
        this.valueCell = new Slot(type);
        this.values = new ColumnBuilder(type, 0, work);
        this.weights = new ExactSums(0, work);
    }

    @Override
    public void add(int group, Cell value, Weight weight) {
        int pair = pairs.add(group, value);
        if (pair == values.size()) {
            values.add(pairs.lastValue());
            if (pair == groups.length) {
                groups = Arrays.copyOf(groups, Allocate.growPast(work, pair, groups.length, Integer.BYTES));
            }
            groups[pair] = group;
        }
        weight.addTo(weights, pair, 1, work);
    }

    @Override
    public @Nullable Object result(int group, Expr.Aggregate aggregate) {
        if (sorted == null) {
            sorted = sort();
        }
        Sorted all = sorted;
        int last = all.starts().length - 1;
        int from = all.starts()[Math.min(group, last)];
        int to = all.starts()[Math.min(group + 1, last)];
        if (Quantiles.isPercentile(aggregate)) {
            return percentile(all, from, to, aggregate);
        } else if (aggregate.function() == Expr.Aggregate.Function.MODE) {
            return mode(all, from, to, aggregate.order());
        }
        Expr.Aggregate ofEach = Expr.Aggregate.of(aggregate.function(), aggregate.operand(), false, aggregate.type());
        Accumulator accumulator = Accumulators.of(List.of(ofEach), operand -> valueCell, Work.UNLIMITED)
                .get(0);
        Weight once = new Weight();
        for (int i = from; i < to; i++) {
            all.values().read(all.pairs()[i], valueCell);
            accumulator.add(0, valueCell, once);
        }
        return accumulator.result(0, ofEach);
    }

    /** Of values that are equally frequent, the first in the given order wins, or else the least. */
    private @Nullable Object mode(Sorted all, int from, int to, List<OrderKey> order) {
        int best = -1;
        for (int i = from; i < to; i++) {
            int pair = all.pairs()[i];
            int sign = best < 0 ? 1 : weights.get(pair).compareTo(weights.get(best));
            best = sign > 0 || (sign == 0 && !order.isEmpty() && order.get(0).descending()) ? pair : best;
        }
        return best >= 0 && all.values().read(best, valueCell) ? valueCell.evaluated() : null;
    }

    private @Nullable Object percentile(Sorted all, int from, int to, Expr.Aggregate aggregate) {
        IntFunction<BigInteger> weightAt = i -> aggregate.distinct() ? BigInteger.ONE : weights.get(all.pairs()[i]);
        BigInteger count = BigInteger.ZERO;
        for (int i = from; i < to; i++) {
            count = count.add(weightAt.apply(i));
        }
        return Quantiles.of(aggregate, count, position -> {
            int i = from;
            for (BigInteger end = weightAt.apply(i); end.compareTo(position) <= 0; end = end.add(weightAt.apply(i))) {
                i++;
            }
            all.values().read(all.pairs()[i], valueCell);
            return Objects.requireNonNull(valueCell.stored());
        });
    }

    private Sorted sort() {
        Column column = values.build();
        Encoding ranks = Encoding.ofRanks(List.of(new SelectedRows(column, null)), work);
        int[] order = Allocate.ints(work, column.size());
        Arrays.setAll(order, pair -> pair);
        order = stablySorted(
                order, ranks.codes().get(0), Allocate.ints(work, ranks.values().size() + 1));
        int groupCount = Arrays.stream(groups).max().orElse(0) + 1;
        int[] starts = Allocate.ints(work, groupCount + 1);
        return new Sorted(column, stablySorted(order, groups, starts), starts);
    }

    /** A counting sort, which leaves in {@code starts} where each key begins. */
    private int[] stablySorted(int[] items, int[] keys, int[] starts) {
        for (int item : items) {
            starts[keys[item]]++;
        }
        for (int key = 1; key < starts.length; key++) {
            starts[key] += starts[key - 1];
        }
        int[] result = Allocate.ints(work, items.length);
        for (int i = items.length - 1; i >= 0; i--) {
            result[--starts[keys[items[i]]]] = items[i];
        }
        return result;
    }
}
