package dev.leastwise.jdbc;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.concurrent.atomic.AtomicInteger;

/** Any number of rows whose one column is their number from 1. It holds its caller to the contract of a row cursor. */
class NumberedRows implements RowCursor {
    private final BigInteger size;
    private BigInteger position;

    int counts;
    int moves;
    final AtomicInteger closes = new AtomicInteger();

    NumberedRows(BigInteger size) {
        this.size = size;
    }

    NumberedRows(long size) {
        this(BigInteger.valueOf(size));
    }

    /** Runs at the start of each move or count, with the cursor already off its row. */
    void beforeMove() {}

    @Override
    public BigInteger count() {
        counts++;
        BigInteger before = position;
        position = null;
        beforeMove();
        position = before;
        return size;
    }

    @Override
    public boolean seek(long target) {
        return seek(BigInteger.valueOf(target));
    }

    @Override
    public boolean seek(BigInteger target) {
        assertTrue(target.signum() >= 0, "negative seek");
        return move(target);
    }

    @Override
    public boolean next() {
        return move(current().add(BigInteger.ONE));
    }

    @Override
    public boolean previous() {
        return move(current().subtract(BigInteger.ONE));
    }

    private BigInteger current() {
        assertNotNull(position, "only a seek may follow");
        return position;
    }

    private boolean move(BigInteger target) {
        moves++;
        position = null;
        beforeMove();
        if (target.signum() >= 0 && target.compareTo(size) < 0) {
            position = target;
        }
        return position != null;
    }

    @Override
    public Cell cell(int column) {
        return new Cell(SqlType.decimal(38, 0)) {
            @Override
            public boolean evaluate() {
                return set(new BigDecimal(current().add(BigInteger.ONE)));
            }
        };
    }

    @Override
    public void close() {
        closes.incrementAndGet();
    }
}
