package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.expr.batch.Numbers;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** MIN or MAX. */
final class Extremum implements Accumulator.Merging {
    private static final int BYTES_PER_GROUP = 32;

    private static final Weight ONCE = new Weight();

    private final int sign;
    private final Budget budget;
    private final Holding texts;
    private @Nullable Object[] best = {};

    Extremum(boolean maximum, Budget budget) {
        this.sign = maximum ? 1 : -1;
        this.budget = budget;
        this.texts = new Holding(budget);
    }

    @Override
    public void add(int group, Cell value, Weight weight) {
        Object held = held(group);
        switch (value.storage) {
            case LONG -> {
                if (held == null || sign * Long.compare(value.whole, (Long) held) > 0) {
                    best[group] = value.whole;
                }
            }
            case DOUBLE -> {
                if (held == null || sign * Double.compare(value.real, (Double) held) > 0) {
                    best[group] = value.real;
                }
            }
            case OBJECT -> {
                if (held == null || sign * Integer.signum(Values.compare(value.object, held)) > 0) {
                    texts.add(Values.bytesOf(value.object) - (held == null ? 0 : Values.bytesOf(held)));
                    best[group] = value.object;
                }
            }
        }
    }

    private @Nullable Object held(int group) {
        if (group >= best.length) {
            best = Arrays.copyOf(best, Allocate.growPast(budget, group, best.length, BYTES_PER_GROUP));
        }
        return best[group];
    }

    @Override
    public void addAll(GroupedBlock block, Numbers values, Cell scratch) {
        for (int i = 0; i < block.rowCount; i++) {
            if (!values.isNull(i)) {
                values.read(i, scratch);
                add(block.groups[i], scratch, ONCE);
            }
        }
    }

    @Override
    public void merge(int group, Merging other, int otherGroup) {
        @Nullable Object[] theirs = ((Extremum) other).best;
        Object offered = otherGroup < theirs.length ? theirs[otherGroup] : null;
        Object held = held(group);
        if (offered != null && (held == null || sign * compare(offered, held) > 0)) {
            best[group] = offered;
        }
    }

    /** Tells the two zeros apart, as {@link #add} does. */
    private static int compare(Object left, Object right) {
        return left instanceof Double real
                ? real.compareTo((Double) right)
                : Integer.signum(Values.compare(left, right));
    }

    @Override
    public @Nullable Object result(int group, Expr.Aggregate aggregate) {
        return group < best.length ? best[group] : null;
    }
}
