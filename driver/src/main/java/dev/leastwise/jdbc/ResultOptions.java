package dev.leastwise.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * What a statement hands to each of its result sets.
 *
 * @param maxRows or 0 for no limit
 * @param maxFieldSize or 0 for no limit
 */
record ResultOptions(int type, long maxRows, int maxFieldSize, int fetchSize, int fetchDirection) {
    static final ResultOptions DEFAULT =
            new ResultOptions(ResultSet.TYPE_SCROLL_INSENSITIVE, 0, 0, 0, ResultSet.FETCH_FORWARD);

    static void checkFetchDirection(int direction) throws SQLException {
        Errors.checkOneOf(
                "fetch direction",
                direction,
                ResultSet.FETCH_FORWARD,
                ResultSet.FETCH_REVERSE,
                ResultSet.FETCH_UNKNOWN);
    }
}
