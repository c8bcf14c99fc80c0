package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Another cursor's rows, with the position of the current one at hand. */
public final class NumberedCursor extends ForwardingCursor {
    /** This near, steps are cheaper than a jump, and far cheaper where that takes a pass. */
    private static final int MOST_STEPS = 16;

    /** Where the last seek went, and the steps taken since. */
    private BigInteger anchor = BigInteger.ZERO;

    private long steps;
    private boolean onRow;

    /** A position that is known to have no row. */
    private @Nullable BigInteger beyond;

    public NumberedCursor(RowCursor inner) {
        super(inner);
    }

    /** Returns a cell of type BIGINT, or of a wide DECIMAL, with the position counted from 1. */
    public Cell rowNumber(SqlType type) {
        return new Cell(type) {
            @Override
            public boolean evaluate() {
                if (type.storage() == SqlType.Storage.OBJECT) {
                    object = new BigDecimal(position().add(BigInteger.ONE));
                    return true;
                }
                whole = anchor.longValue() + steps + 1;
                if (whole <= 0 || anchor.bitLength() >= Long.SIZE) {
                    throw new Failure(SqlState.OUT_OF_RANGE, "The ROW_NUMBER of this row does not fit in a BIGINT.");
                }
                return true;
            }
        };
    }

    public BigInteger position() {
        return steps == 0 ? anchor : anchor.add(BigInteger.valueOf(steps));
    }

    /** Goes to any position in the cheapest way, and returns whether a row is there. */
    public boolean moveTo(BigInteger target) {
        if (target.signum() < 0 || (beyond != null && target.compareTo(beyond) >= 0)) {
            return false;
        }
        BigInteger distance = target.subtract(position());
        if (!onRow || Positions.saturate(distance.abs()) > MOST_STEPS) {
            seek(target);
        } else {
            for (int left = Math.abs(distance.intValue()); left > 0 && onRow; left--) {
                onRow = distance.signum() > 0 ? next() : previous();
            }
        }
        beyond = onRow ? beyond : position();
        return onRow;
    }

    @Override
    public boolean seek(long position) {
        return seek(BigInteger.valueOf(position));
    }

    @Override
    public boolean seek(BigInteger position) {
        anchor = position;
        steps = 0;
        onRow = false;
        onRow = position.bitLength() < Long.SIZE ? inner.seek(position.longValue()) : inner.seek(position);
        return onRow;
    }

    @Override
    public boolean next() {
        steps++;
        onRow = false;
        onRow = inner.next();
        return onRow;
    }

    @Override
    public boolean previous() {
        steps--;
        onRow = false;
        onRow = inner.previous();
        return onRow;
    }
}
