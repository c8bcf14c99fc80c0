package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.engine.Budget;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the state of a {@link Fold} for each group. */
final class FoldAccumulator<S> implements Accumulator {
    private final Fold<S> fold;

    private final List<@Nullable S> states = new ArrayList<>();
    private final Holding held;

    FoldAccumulator(Fold<S> fold, Budget budget) {
        this.fold = fold;

        this.held = new Holding(budget);
    }

    @Override
    public void add(int group, Cell value, Weight weight) {
        while (states.size() <= group) {
            held.add(Long.BYTES);
            states.add(null);
        }
        S before = states.get(group);
        S after = fold.combineAny(before, fold.ofRow(value, weight));
        if (after != null) {
            held.add(fold.bytes(after) - (before == null ? 0 : fold.bytes(before)));
            states.set(group, after);
        }
    }

    @Override
    public @Nullable Object result(int group, Expr.Aggregate aggregate) {
        return fold.result(group < states.size() ? states.get(group) : null);
    }
}
