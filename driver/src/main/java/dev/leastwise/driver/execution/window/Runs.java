package dev.leastwise.driver.execution.window;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.execution.cursor.NumberedCursor;
import dev.leastwise.driver.execution.cursor.Positions;
import dev.leastwise.engine.Budget;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The runs of rows that agree on some keys, in a cursor that is sorted by them: partitions, or ties. The ends of a run are
 * found by doubling steps, only when they are asked for, and are kept while the rows that are asked about stay in it.
 */
final class Runs {
    private final NumberedCursor probe;
    private final List<Cell> keys;
    private final Budget budget;

    /** The keys of the rows from {@code from} up to {@code to}, and whether the run is known to start and to end there. */
    private final @Nullable Object[] values;

    private BigInteger from = BigInteger.ZERO;
    private BigInteger to = BigInteger.ZERO;
    private boolean starts;
    private boolean ends;

    /** Takes a cursor of its own, and cells that read it. */
    Runs(NumberedCursor probe, List<Cell> keys, Budget budget) {
        this.probe = probe;
        this.keys = keys;
        this.budget = budget;
        this.values = new Object[keys.size()];
    }

    /** Returns the first position of the run that has the row at {@code position}. */
    BigInteger start(BigInteger position) {
        if (keys.isEmpty()) {
            return BigInteger.ZERO;
        }
        enter(position);
        if (!starts) {
            BigInteger before = from.subtract(BigInteger.ONE);
            from = from.subtract(Positions.countWhile(distance -> isInRun(before.subtract(distance))));
            starts = true;
        }
        return from;
    }

    /** Returns the first position past that run. */
    BigInteger end(BigInteger position) {
        if (keys.isEmpty()) {
            to = ends ? to : probe.count();
        } else {
            enter(position);
            to = ends ? to : to.add(Positions.countWhile(distance -> isInRun(to.add(distance))));
        }
        ends = true;
        return to;
    }

    /** Returns the position nearest to {@code target} from the start of that run to its end. That seldom takes a count. */
    BigInteger clamp(BigInteger position, BigInteger target) {
        if (target.compareTo(position) <= 0) {
            return target.max(start(position));
        }
        return keys.isEmpty() && !ends && probe.moveTo(target.subtract(BigInteger.ONE))
                ? target
                : target.min(end(position));
    }

    private void enter(BigInteger position) {
        if (position.compareTo(from) >= 0 && position.compareTo(to) < 0) {
            return;
        }
        BigInteger next = position.add(BigInteger.ONE);
        boolean known = from.compareTo(to) < 0;
        if (isInRun(position) && known) {
            from = from.min(position);
            to = to.max(next);
            return;
        }
        Object[] read = Lists.map(keys, Cell::stored).toArray();
        System.arraycopy(read, 0, values, 0, values.length);
        starts = position.equals(to);
        ends = known && next.equals(from);
        from = position;
        to = next;
    }

    private boolean isInRun(BigInteger position) {
        budget.checkpoint();
        boolean same = probe.moveTo(position);
        for (int i = 0; i < values.length && same; i++) {
            Object value = keys.get(i).stored();
            Object known = values[i];
            same = value == null ? known == null : (known != null && Values.compare(value, known) == 0);
        }
        return same;
    }
}
