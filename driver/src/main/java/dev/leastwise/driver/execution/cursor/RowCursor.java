package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import java.math.BigInteger;

/**
 * The rows of one result, for one thread. Positions count from 0. At first, and after a move that returns false or
 * throws, the cursor is on no row, and only a seek may follow. Moves and counts may take long, and may fail.
 */
public interface RowCursor extends AutoCloseable {
    /** Counts the rows, without moving. Costs a whole scan for some results, so ask only when it is needed. */
    BigInteger count();

    /** Moves to a position that is not negative, and returns whether a row is there. */
    boolean seek(long position);

    boolean seek(BigInteger position);

    boolean next();

    boolean previous();

    /** Returns the cell that reads a column, from 0, of whichever row is current. Ask once and keep it. */
    Cell cell(int column);

    /** Returns the stretch that {@link #lend} speaks of, and that any {@link ReadAhead.Numbers} cell is indexed by. */
    default ReadAhead readAhead() {
        return new ReadAhead();
    }

    /**
     * Returns how many rows after the current one are at hand. Until its next move, the caller may step over that many
     * by adding to the index of the {@link #readAhead}.
     */
    default int lend() {
        return 0;
    }

    /** May be called more than once. */
    @Override
    void close();
}
