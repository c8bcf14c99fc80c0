package dev.leastwise.jdbc;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.session.Control;
import dev.leastwise.driver.session.Result;
import java.math.BigInteger;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A result set's movement and life. Every move works whatever the type, since frameworks jump on forward-only ones. */
final class JdbcResultSet extends GettersByIndex {
    private final @Nullable JdbcStatement statement;
    private final RunningStatement running;
    private final Scroller scroller;
    private final Warnings warnings;
    private final int type;
    private int fetchSize;
    private int fetchDirection;

    private JdbcResultSet(
            @Nullable JdbcStatement statement, RunningStatement running, Result result, ResultOptions options) {
        super(result, options.maxFieldSize());
        this.statement = statement;
        this.running = running;
        this.scroller = new Scroller(result.rows(), options.maxRows());
        this.warnings = new Warnings(result.warnings());
        this.type = options.type();
        this.fetchSize = options.fetchSize();
        this.fetchDirection = options.fetchDirection();
    }

    /** Runs a query as the first step of an execution, and closes the execution if that fails. */
    static JdbcResultSet open(
            @Nullable JdbcStatement statement,
            RunningStatement running,
            ResultOptions options,
            Function<Control, Result> query)
            throws SQLException {
        try {
            return running.call(control -> {
                Result result = query.apply(control);
                running.own(result.rows());
                return new JdbcResultSet(statement, running, result, options);
            });
        } catch (SQLException e) {
            running.closeAfter(e);
            throw e;
        }
    }

    /** Returns a view of the warnings that is cleared apart from this result set's. */
    Warnings warningsForStatement() {
        return warnings.copy();
    }

    // fetchNext() and absolute(long) spell out what step() does, so that each is compiled for its own move.

    @Override
    public boolean next() throws SQLException {
        return (!running.isStopped() && scroller.nextAtHand()) || fetchNext();
    }

    private boolean fetchNext() throws SQLException {
        try {
            running.enter();
            return scroller.next();
        } catch (RuntimeException | Error e) {
            throw Errors.translate(e);
        } finally {
            running.leave();
        }
    }

    @Override
    public boolean absolute(long row) throws SQLException {
        try {
            running.enter();
            return scroller.absolute(row);
        } catch (RuntimeException | Error e) {
            throw Errors.translate(e);
        } finally {
            running.leave();
        }
    }

    @Override
    public boolean absolute(int row) throws SQLException {
        return absolute((long) row);
    }

    @Override
    public boolean absolute(BigInteger row) throws SQLException {
        Errors.checkGiven("row", row);
        return step(rows -> rows.absolute(row));
    }

    @Override
    public boolean relative(int distance) throws SQLException {
        return switch (distance) {
            case 1 -> next();
            case -1 -> previous();
            default -> step(rows -> rows.relative(distance));
        };
    }

    @Override
    public boolean previous() throws SQLException {
        return step(Scroller::previous);
    }

    @Override
    public boolean first() throws SQLException {
        return absolute(1);
    }

    @Override
    public boolean last() throws SQLException {
        return absolute(-1);
    }

    @Override
    public void beforeFirst() throws SQLException {
        checkOpen();
        scroller.leaveRows(false);
    }

    @Override
    public void afterLast() throws SQLException {
        checkOpen();
        scroller.leaveRows(true);
    }

    @Override
    public boolean isBeforeFirst() throws SQLException {
        return step(Scroller::isBeforeFirst);
    }

    @Override
    public boolean isAfterLast() throws SQLException {
        return step(Scroller::isAfterLast);
    }

    @Override
    public boolean isFirst() throws SQLException {
        checkOpen();
        return scroller.cappedPosition() == 1;
    }

    @Override
    public boolean isLast() throws SQLException {
        return step(Scroller::isLast);
    }

    @Override
    public int getRow() throws SQLException {
        checkOpen();
        if (scroller.cappedPosition() > Integer.MAX_VALUE) {
            throw Errors.of(
                    SqlState.OUT_OF_RANGE,
                    "The cursor is on row " + scroller.position() + ", which does not fit in the int of getRow()."
                            + " Call unwrap(LeastwiseResultSet.class).position().");
        }
        return (int) scroller.cappedPosition();
    }

    @Override
    public BigInteger position() throws SQLException {
        checkOpen();
        return scroller.position();
    }

    @Override
    public BigInteger rowCount() throws SQLException {
        return running.call(control -> scroller.count());
    }

    private boolean step(Predicate<Scroller> move) throws SQLException {
        return running.call(control -> move.test(scroller));
    }

    @Override
    void checkOnRow() throws SQLException {
        if (!scroller.isAligned() || running.isClosed()) {
            returnToRow();
        }
    }

    private void returnToRow() throws SQLException {
        checkOpen();
        if (!scroller.isOnRow()) {
            throw Errors.of(
                    SqlState.BAD_CURSOR,
                    "The cursor is not on a row. Read values only after next() or another move has returned true.");
        }
        step(Scroller::returnToRow);
    }

    @Override
    void checkOpen() throws SQLException {
        if (running.isClosed()) {
            throw Errors.translate(RunningStatement.closedFailure());
        }
    }

    @Override
    public void close() throws SQLException {
        boolean wasOpen = !isClosed();
        running.close();
        if (wasOpen && statement != null) {
            statement.completed(this);
        }
    }

    @Override
    public boolean isClosed() {
        return running.isClosed();
    }

    @Override
    public @Nullable Statement getStatement() throws SQLException {
        checkOpen();
        return statement;
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return warnings.get();
    }

    @Override
    public void clearWarnings() throws SQLException {
        checkOpen();
        warnings.clear();
    }

    @Override
    public int getType() throws SQLException {
        checkOpen();
        return type;
    }

    @Override
    public int getHoldability() throws SQLException {
        checkOpen();
        return HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public int getFetchSize() throws SQLException {
        checkOpen();
        return fetchSize;
    }

    @Override
    public void setFetchSize(int rows) throws SQLException {
        checkOpen();
        Errors.checkNotNegative("fetch size", rows);
        fetchSize = rows;
    }

    @Override
    public int getFetchDirection() throws SQLException {
        checkOpen();
        return fetchDirection;
    }

    @Override
    public void setFetchDirection(int direction) throws SQLException {
        checkOpen();
        ResultOptions.checkFetchDirection(direction);
        fetchDirection = direction;
    }
}
