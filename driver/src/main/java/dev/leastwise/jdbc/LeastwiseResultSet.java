package dev.leastwise.jdbc;

import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * A result set whose positions do not end at 2<sup>31</sup>&minus;1. Every result set of this driver is one; behind a
 * pool, reach it with {@code resultSet.unwrap(LeastwiseResultSet.class)}.
 */
public interface LeastwiseResultSet extends ResultSet {
    /**
     * Moves as {@link #absolute(int)} does: 1 is the first row, -1 the last, and 0 is before the first.
     *
     * @return whether the cursor is on a row
     */
    boolean absolute(long row) throws SQLException;

    /**
     * Moves as {@link #absolute(int)} does, to a row number of any size.
     *
     * @return whether the cursor is on a row
     */
    boolean absolute(BigInteger row) throws SQLException;

    /** The number of the current row, counted from 1 as by {@link #getRow()}, or 0 when the cursor is not on a row. */
    BigInteger position() throws SQLException;

    /**
     * The exact number of rows, after {@code LIMIT} and the statement's max rows. The cursor stays where it is. This
     * is free where {@code EXPLAIN} shows {@code direct} access, and may otherwise cost one scan.
     */
    BigInteger rowCount() throws SQLException;
}
