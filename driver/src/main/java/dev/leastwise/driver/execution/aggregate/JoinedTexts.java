package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.expr.Coercion;
import dev.leastwise.driver.expr.value.Texts;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.engine.Budget;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** STRING_AGG. It keeps each value with its sort keys until the end. */
final class JoinedTexts implements Accumulator {
    private final Picks picks;
    private final boolean distinct;
    private final Budget budget;
    private final Holding held;
    private final List<List<Picks.Pick>> groups = new ArrayList<>();

    JoinedTexts(Expr.Aggregate aggregate, Function<Expr, Cell> cells, Budget budget) {
        this.picks = new Picks(aggregate, cells);
        this.distinct = aggregate.distinct();
        this.budget = budget;
        this.held = new Holding(budget);
    }

    @Override
    public void add(int group, Cell value, Weight weight) {
        while (groups.size() <= group) {
            held.add(Values.bytesOf(null));
            groups.add(new ArrayList<>(1));
        }
        Picks.Pick pick = Objects.requireNonNull(picks.ofRow(value, weight));
        int copies = distinct ? 1 : Texts.checkLength((long) weight.approximate());
        held.add(picks.bytes(pick) + (long) Long.BYTES * copies);
        groups.get(group).addAll(Collections.nCopies(copies, pick));
    }

    @Override
    public @Nullable Object result(int group, Expr.Aggregate aggregate) {
        String separator = (String) Coercion.valueOf(aggregate.arguments().get(1));
        if (separator == null || group >= groups.size() || groups.get(group).isEmpty()) {
            return null;
        }
        groups.get(group).sort(picks::compare);
        Set<Object> seen = new HashSet<>();
        StringJoiner text = new StringJoiner(separator);
        for (Picks.Pick pick : groups.get(group)) {
            if (!distinct || seen.add(pick.value())) {
                budget.checkpoint();
                Texts.checkLength(text.add((String) pick.value()).length());
            }
        }
        return text.toString();
    }
}
