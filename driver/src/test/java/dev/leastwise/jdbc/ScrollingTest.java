package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.assertContains;
import static dev.leastwise.jdbc.Fixtures.assertState;
import static dev.leastwise.jdbc.Fixtures.open;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScrollingTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void movesAsH2Does(boolean withFailures) throws SQLException {
        try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:");
                Statement statement =
                        h2.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)) {
            for (int seed = 0; seed < 400; seed++) {
                Random random = new Random(seed);
                int size = random.nextInt(7);
                int maxRows = random.nextBoolean() ? 0 : random.nextInt(8);
                NumberedRows rows = new NumberedRows(size) {
                    @Override
                    void beforeMove() {
                        if (withFailures && random.nextInt(4) == 0) {
                            throw new Failure(SqlState.FILE_CHANGED, "Try again.");
                        }
                    }
                };
                statement.setMaxRows(maxRows);
                ResultSet expected = statement.executeQuery("SELECT x FROM SYSTEM_RANGE(1, " + size + ")");
                RandomMoves.compare(expected, open(rows, maxRows), random, size, "seed " + seed + ":");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2147483647",
                "2147483648",
                "9223372036854775807",
                "9223372036854775808",
                "100000000000000000000000"
            })
    void walksOverAFarRow(BigInteger far) throws SQLException {
        LeastwiseResultSet rows = open(new NumberedRows(far.add(BigInteger.TWO)), 0);
        assertTrue(rows.absolute(far.subtract(BigInteger.TWO)));
        for (int offset = -1; offset <= 2; offset++) {
            assertTrue(rows.next());
            assertEquals(offset == 2, rows.isLast());
            assertOn(far, offset, rows);
        }
        assertFalse(rows.next());
        assertFalse(rows.next());
        assertEquals(BigInteger.ZERO, rows.position());
        for (int offset = 2; offset >= -2; offset--) {
            assertTrue(rows.previous());
            assertOn(far, offset, rows);
        }
        assertTrue(rows.relative(3));
        assertOn(far, 1, rows);
        assertTrue(rows.last());
        assertOn(far, 2, rows);
        assertTrue(rows.absolute(-4));
        assertOn(far, -1, rows);
        assertEquals(far.add(BigInteger.TWO), rows.rowCount());
        assertOn(far, -1, rows);
        assertTrue(rows.absolute(far.negate()));
        assertEquals(3, rows.getRow());
        assertFalse(rows.absolute(far.add(BigInteger.TEN)));
        assertTrue(rows.isAfterLast());
    }

    private static void assertOn(BigInteger far, int offset, LeastwiseResultSet rows) throws SQLException {
        BigInteger expected = far.add(BigInteger.valueOf(offset));
        assertEquals(expected, rows.position());
        assertEquals(expected, rows.getObject(1, BigInteger.class));
        if (expected.bitLength() < Integer.SIZE) {
            assertEquals(expected.intValue(), rows.getRow());
        } else {
            assertContains("position()", assertState("22003", rows::getRow).getMessage());
        }
    }

    @Test
    void obeysTheLargestRowLimit() throws SQLException {
        LeastwiseResultSet rows = open(new NumberedRows(BigInteger.TWO.pow(70)), Long.MAX_VALUE);
        assertTrue(rows.absolute(Long.MAX_VALUE));
        assertTrue(rows.isLast());
        assertFalse(rows.next());
        assertFalse(rows.absolute(BigInteger.TWO.pow(63)));
        assertFalse(rows.absolute(Long.MIN_VALUE));
        assertTrue(rows.isBeforeFirst());
        assertEquals(BigInteger.valueOf(Long.MAX_VALUE), rows.rowCount());
    }

    @Test
    void countsOnlyToMoveFromAnUnknownEnd() throws SQLException {
        NumberedRows cursor = new NumberedRows(100);
        ResultSet rows = open(cursor, 0);
        assertTrue(rows.isBeforeFirst() && rows.absolute(50) && !rows.isLast() && rows.relative(-7));
        assertFalse(rows.absolute(500));
        assertTrue(rows.isAfterLast() && rows.absolute(100) && !rows.next() && rows.previous());
        assertEquals(0, cursor.counts);

        ResultSet limited = open(cursor, 10);
        assertTrue(limited.last());
        assertEquals(10, limited.getInt(1));
        assertEquals(0, cursor.counts);

        ResultSet fresh = open(cursor, 0);
        assertTrue(fresh.last() && fresh.absolute(-5));
        assertEquals(1, cursor.counts);
    }

    @Test
    void asksIsLastOnEveryRowWithoutMovingTwice() throws SQLException {
        NumberedRows cursor = new NumberedRows(100);
        ResultSet rows = open(cursor, 0);
        for (int row = 1; row <= 100; row++) {
            assertTrue(rows.next());
            assertEquals(row, rows.getInt(1));
            assertEquals(row == 100, rows.isLast());
        }
        assertEquals(101, cursor.moves);
    }
}
