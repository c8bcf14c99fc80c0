package dev.leastwise.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.leastwise.driver.common.SqlState;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Makes the same random moves on a result set of ours and on one of H2's, and compares all that they show. */
final class RandomMoves {
    private static final int MOVES = 60;

    private RandomMoves() {}

    private interface Call {
        Object on(ResultSet rows) throws SQLException;
    }

    private record Move(String name, Call call) {}

    /** Repeats a call of ours that fails with FILE_CHANGED, which must have left the cursor where it was. */
    static void compare(ResultSet h2, ResultSet ours, Random random, int size, String label) throws SQLException {
        StringBuilder trail = new StringBuilder(label);
        for (int i = 0; i < MOVES; i++) {
            Move move = move(random, random.nextInt(2 * size + 7) - size - 3);
            trail.append(' ').append(move.name());
            assertEquals(move.call().on(h2), retry(move.call(), ours), trail::toString);
            assertEquals(h2.getRow(), ours.getRow(), trail::toString);
        }
    }

    private static Object retry(Call call, ResultSet rows) throws SQLException {
        while (true) {
            try {
                return call.on(rows);
            } catch (SQLException e) {
                if (!e.getSQLState().equals(SqlState.FILE_CHANGED.code())) {
                    throw e;
                }
            }
        }
    }

    private static Move move(Random random, int n) {
        return switch (random.nextInt(19)) {
            case 0, 1, 2 -> new Move("next", ResultSet::next);
            case 3, 4 -> new Move("previous", ResultSet::previous);
            case 5 -> new Move("absolute(" + n + ")", rows -> rows.absolute(n));
            case 6 -> new Move("relative(" + n / 2 + ")", rows -> rows.relative(n / 2));
            case 7 -> new Move("first", ResultSet::first);
            case 8 -> new Move("last", ResultSet::last);
            case 9 ->
                new Move("beforeFirst", rows -> {
                    rows.beforeFirst();
                    return null;
                });
            case 10 ->
                new Move("afterLast", rows -> {
                    rows.afterLast();
                    return null;
                });
            case 11 -> new Move("isFirst", ResultSet::isFirst);
            case 12, 13 -> new Move("isLast", ResultSet::isLast);
            case 14 -> new Move("isBeforeFirst", ResultSet::isBeforeFirst);
            case 15 -> new Move("isAfterLast", ResultSet::isAfterLast);
            default -> new Move("read", RandomMoves::read);
        };
    }

    private static Object read(ResultSet rows) throws SQLException {
        if (rows.getRow() == 0) {
            return assertThrows(SQLException.class, () -> rows.getLong(1)) != null;
        }
        List<Long> values = new ArrayList<>();
        for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
            values.add(rows.getLong(column));
        }
        return values;
    }
}
