package dev.leastwise.jdbc;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.execution.cursor.ReadAhead;
import dev.leastwise.driver.execution.cursor.RowCursor;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * JDBC's cursor movement over a {@link RowCursor}. Rows count from 1 here.
 *
 * <p>The position changes only once a move has succeeded, so a move that throws leaves it where it was. The row cursor
 * may then be elsewhere, as it is after looking ahead, and {@link #returnToRow} brings it back. Rows are counted only
 * to move from the end, because a count may cost a scan.
 */
final class Scroller {
    private static final BigInteger LAST_NEAR_ROW = BigInteger.valueOf(Long.MAX_VALUE);

    private final RowCursor rows;
    private final boolean limited;
    private final long limit;

    /** The current row, capped at {@code Long.MAX_VALUE}, or 0 off a row. */
    private long row;

    /** The current row where {@link #row} cannot hold it. */
    private @Nullable BigInteger farRow;

    private boolean afterLast;

    /** Whether the row cursor stands on the current row. */
    private boolean aligned;

    /** Whether the row cursor stands on the row after the current position. */
    private boolean ahead;

    private @Nullable BigInteger count;

    private final ReadAhead readAhead;

    /** While aligned, the stretch's index may rise to this with no call to the row cursor. */
    private int lentTo;

    /** Takes a {@code maxRows} of 0 as no limit. */
    Scroller(RowCursor rows, long maxRows) {
        this.rows = rows;
        this.readAhead = rows.readAhead();
        this.limited = maxRows > 0;
        this.limit = limited ? maxRows : Long.MAX_VALUE;
    }

    /** Takes a step if the next row is at hand, which does no work and cannot fail. */
    boolean nextAtHand() {
        if (readAhead.index < lentTo && aligned) {
            readAhead.index++;
            row++;
            return true;
        }
        return false;
    }

    boolean next() {
        if (aligned && row < limit) {
            aligned = false;
            if (rows.next()) {
                row++;
                aligned = true;
                lentTo = readAhead.index + (int) Math.min(limit - row, rows.lend());
                return true;
            }
            count = position();
        } else if (!afterLast && lookAhead()) {
            return arrive(position().add(BigInteger.ONE));
        }
        return leaveRows(true);
    }

    boolean previous() {
        if (!aligned || row == 1) {
            return relative(-1);
        }
        aligned = false;
        if (!rows.previous()) {
            throw rowVanished();
        }
        return farRow == null ? arrive(row - 1) : arrive(farRow.subtract(BigInteger.ONE));
    }

    boolean absolute(long target) {
        if (target <= 0) {
            return absolute(BigInteger.valueOf(target));
        }
        return (target <= limit && seek(target)) ? arrive(target) : leaveRows(true);
    }

    boolean absolute(BigInteger target) {
        return moveTo(target.signum() < 0 ? count().add(BigInteger.ONE).add(target) : target);
    }

    boolean relative(long distance) {
        if (distance == 0) {
            return isOnRow();
        }
        if (afterLast) {
            return distance < 0 && absolute(distance);
        }
        return moveTo(position().add(BigInteger.valueOf(distance)));
    }

    /** Moves before the first row or after the last, and returns false as every move to there does. */
    boolean leaveRows(boolean atEnd) {
        row = 0;
        farRow = null;
        afterLast = atEnd;
        aligned = false;
        ahead = false;
        return false;
    }

    boolean isOnRow() {
        return row > 0;
    }

    /** Whether the cells of the row cursor show the current row. */
    boolean isAligned() {
        return aligned;
    }

    /** Makes the cells show the current row, which there must be. */
    boolean returnToRow() {
        boolean oneStep = ahead;
        ahead = false;
        if (!(oneStep ? rows.previous() : seek(position()))) {
            throw rowVanished();
        }
        aligned = true;
        lentTo = 0;
        return true;
    }

    boolean isBeforeFirst() {
        return row == 0 && !afterLast && lookAhead();
    }

    boolean isAfterLast() {
        return afterLast && (count == null ? seek(1) : count.signum() > 0);
    }

    boolean isLast() {
        return isOnRow() && (count == null ? !lookAhead() : count.equals(position()));
    }

    /** Returns the current row, capped at {@code Long.MAX_VALUE}, or 0 off a row. */
    long cappedPosition() {
        return row;
    }

    BigInteger position() {
        return farRow == null ? BigInteger.valueOf(row) : farRow;
    }

    BigInteger count() {
        if (count == null) {
            count = limited && seek(limit) ? BigInteger.valueOf(limit) : countAll();
        }
        return count;
    }

    /** Counting leaves the row cursor where it was only if it succeeds. */
    private BigInteger countAll() {
        boolean wasAligned = aligned;
        aligned = false;
        ahead = false;
        BigInteger all = rows.count();
        aligned = wasAligned;
        return all;
    }

    /** Puts the row cursor on the row after the current position, and returns whether there is one. */
    private boolean lookAhead() {
        if (ahead) {
            return true;
        }
        if (limited && row == limit) {
            return false;
        }
        boolean oneStep = aligned;
        aligned = false;
        ahead = oneStep ? rows.next() : seek(position().add(BigInteger.ONE));
        if (!ahead) {
            count = position();
        }
        return ahead;
    }

    private boolean moveTo(BigInteger target) {
        if (target.signum() <= 0) {
            return leaveRows(false);
        }
        if (isNear(target)) {
            return absolute(target.longValue());
        }
        return (!limited && seek(target)) ? arrive(target) : leaveRows(true);
    }

    private boolean seek(long target) {
        aligned = false;
        ahead = false;
        return rows.seek(target - 1);
    }

    private boolean seek(BigInteger target) {
        if (isNear(target)) {
            return seek(target.longValue());
        }
        aligned = false;
        ahead = false;
        return rows.seek(target.subtract(BigInteger.ONE));
    }

    private boolean arrive(long target) {
        row = target;
        farRow = null;
        afterLast = false;
        aligned = true;
        lentTo = 0;
        ahead = false;
        return true;
    }

    private boolean arrive(BigInteger target) {
        arrive(target.min(LAST_NEAR_ROW).longValue());
        farRow = isNear(target) ? null : target;
        return true;
    }

    private static boolean isNear(BigInteger target) {
        return target.bitLength() < Long.SIZE;
    }

    private static Failure rowVanished() {
        return new Failure(
                SqlState.FILE_CHANGED, "A row that was read before is no longer there. Run the query again.");
    }
}
