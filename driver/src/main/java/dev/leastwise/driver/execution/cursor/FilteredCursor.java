package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.engine.Budget;
import java.math.BigInteger;

/**
 * The rows of another cursor for which a condition is true, found as they are asked for. It remembers where every so
 * many of them were, so that a jump back does not start from the first row.
 */
public final class FilteredCursor extends ForwardingCursor {
    private static final int MOST_CHECKPOINTS = 1 << 12;
    private static final int ROWS_BETWEEN_CANCEL_CHECKS = 1 << 12;

    private final Cell condition;
    private final Budget budget;

    /** The inner position of match number {@code i * stride}. */
    private final long[] checkpoints = new long[MOST_CHECKPOINTS];

    private int checkpointCount;
    private long stride = 1;

    /** The current match, or -1 if there is none. */
    private long position = -1;

    private long innerPosition;
    private long knownCount = -1;

    public FilteredCursor(RowCursor inner, Cell condition, Budget budget) {
        super(inner);
        this.condition = condition;
        this.budget = budget;
    }

    @Override
    public BigInteger count() {
        if (knownCount < 0) {
            long match = position;
            long row = innerPosition;
            seek(Long.MAX_VALUE);
            if (match >= 0 && inner.seek(row)) {
                position = match;
                innerPosition = row;
            }
        }
        return BigInteger.valueOf(knownCount);
    }

    @Override
    public boolean seek(BigInteger target) {
        return seek(Positions.saturate(target));
    }

    @Override
    public boolean seek(long target) {
        if (knownCount >= 0 && target >= knownCount) {
            position = -1;
            return false;
        }
        boolean onRow = startBefore(target);
        while (onRow && position < target) {
            onRow = next();
        }
        return onRow;
    }

    /** Goes to the nearest match at or before {@code target} whose place is known, which may be the current one. */
    private boolean startBefore(long target) {
        if (checkpointCount == 0) {
            innerPosition = 0;
            position = -1;
            return findForward(0, inner.seek(0));
        }
        int checkpoint = (int) Math.min(target / stride, checkpointCount - 1);
        if (position > target || position < checkpoint * stride) {
            position = -1;
            innerPosition = checkpoints[checkpoint];
            if (!inner.seek(innerPosition)) {
                return false;
            }
            position = checkpoint * stride;
        }
        return true;
    }

    @Override
    public boolean next() {
        long match = position + 1;
        position = -1;
        innerPosition++;
        return findForward(match, inner.next());
    }

    private boolean findForward(long match, boolean startsOnRow) {
        for (boolean onRow = startsOnRow; onRow; onRow = inner.next()) {
            if (holds()) {
                position = match;
                remember();
                return true;
            }
            innerPosition++;
        }
        knownCount = match;
        return false;
    }

    @Override
    public boolean previous() {
        long match = position - 1;
        position = -1;
        while (match >= 0 && inner.previous()) {
            innerPosition--;
            if (holds()) {
                position = match;
                return true;
            }
        }
        return false;
    }

    private boolean holds() {
        if (innerPosition % ROWS_BETWEEN_CANCEL_CHECKS == 0) {
            budget.checkpoint();
        }
        return condition.evaluate() && condition.whole != 0;
    }

    private void remember() {
        if (position != checkpointCount * stride) {
            return;
        }
        if (checkpointCount == MOST_CHECKPOINTS) {
            checkpointCount /= 2;
            stride *= 2;
            for (int i = 0; i < checkpointCount; i++) {
                checkpoints[i] = checkpoints[2 * i];
            }
        }
        checkpoints[checkpointCount++] = innerPosition;
    }
}
