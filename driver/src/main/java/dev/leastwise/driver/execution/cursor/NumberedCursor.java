package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;

/** Another cursor's rows, with the position of the current one at hand. */
public final class NumberedCursor extends ForwardingCursor {
    /** Where the last seek went, and the steps taken since. */
    private BigInteger anchor = BigInteger.ZERO;

    private long steps;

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

    BigInteger position() {
        return anchor.add(BigInteger.valueOf(steps));
    }

    @Override
    public boolean seek(long position) {
        return seek(BigInteger.valueOf(position));
    }

    @Override
    public boolean seek(BigInteger position) {
        anchor = position;
        steps = 0;
        return inner.seek(position);
    }

    @Override
    public boolean next() {
        steps++;
        return inner.next();
    }

    @Override
    public boolean previous() {
        steps--;
        return inner.previous();
    }
}
