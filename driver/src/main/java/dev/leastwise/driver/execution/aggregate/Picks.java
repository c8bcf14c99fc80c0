package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.OrderKey;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The aggregates that give the value of one row: the first in some order, and among ties the earliest. */
final class Picks implements Fold<Picks.Pick> {
    private final Expr.Aggregate.Function function;
    private final List<OrderKey> order;
    private final List<Cell> keys;

    /** A value with its sort keys. */
    record Pick(Object value, @Nullable Object[] keys) {}

    Picks(Expr.Aggregate aggregate, Function<Expr, Cell> cells) {
        this.function = aggregate.function();
        this.order = aggregate.order();
        this.keys = Lists.map(OrderKey.exprs(order), cells);
    }

    @Override
    public @Nullable Pick ofRow(Cell value, Weight weight) {
        Pick pick = new Pick(value.evaluated(), new Object[keys.size()]);
        Arrays.setAll(pick.keys, i -> keys.get(i).stored());
        return function == Expr.Aggregate.Function.ARG_EXTREME && pick.keys[0] == null ? null : pick;
    }

    @Override
    public Pick combine(Pick earlier, Pick later) {
        return compare(earlier, later) <= 0 ? earlier : later;
    }

    int compare(Pick left, Pick right) {
        if (function == Expr.Aggregate.Function.MIN || function == Expr.Aggregate.Function.MAX) {
            return function == Expr.Aggregate.Function.MIN
                    ? Values.compare(left.value, right.value)
                    : Values.compare(right.value, left.value);
        }
        int sign = 0;
        for (int i = 0; i < order.size() && sign == 0; i++) {
            sign = order.get(i).compare(left.keys[i], right.keys[i]);
        }
        return sign;
    }

    @Override
    public @Nullable Object result(@Nullable Pick pick) {
        return pick == null ? null : pick.value;
    }

    @Override
    public long bytes(Pick pick) {
        long bytes = Values.bytesOf(pick.value);
        for (Object key : pick.keys) {
            bytes += Values.bytesOf(key);
        }
        return bytes;
    }
}
