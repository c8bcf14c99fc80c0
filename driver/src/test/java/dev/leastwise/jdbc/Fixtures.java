package dev.leastwise.jdbc;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.execution.cursor.ListCursor;
import dev.leastwise.driver.execution.cursor.RowCursor;
import dev.leastwise.driver.session.ConnectionUrl;
import dev.leastwise.driver.session.Control;
import dev.leastwise.driver.session.Result;
import dev.leastwise.driver.type.SqlType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;

/** Result sets, folders and assertions that the JDBC tests share. */
final class Fixtures {
    static final int WORKERS = 60;

    /** Pairs of workers on one shift, in an order without ties. */
    static final String PAIRS = "SELECT LEAST(a.skill, b.skill) AS score, a.id AS one, b.id AS other"
            + " FROM workers a JOIN workers b ON a.shift = b.shift ORDER BY score DESC, one, other";

    /** Every combination of four numbers below 1000: a trillion rows. */
    static final String TRILLION =
            "SELECT LEAST(a.n, b.n, c.n, d.n) AS score FROM numbers a, numbers b, numbers c, numbers d ORDER BY score DESC";

    private Fixtures() {}

    /** Writes the tables workers and numbers, and returns the folder's URL. */
    static String folder(Path folder) throws IOException {
        StringBuilder workers = new StringBuilder("id,name,shift,skill,hired\n");
        for (int id = 1; id <= WORKERS; id++) {
            workers.append(id + ",worker " + id + "," + id % 3 + "," + skill(id) + ","
                    + LocalDate.of(2020, 1, 1).plusDays(id) + "\n");
        }
        Files.writeString(folder.resolve("workers.csv"), workers);
        Files.writeString(
                folder.resolve("numbers.csv"),
                IntStream.range(0, 1000).mapToObj(n -> n + "\n").collect(Collectors.joining("", "n\n", "")));
        return ConnectionUrl.PREFIX + folder;
    }

    static long skill(int id) {
        return id * 7L % 11;
    }

    /** Returns the rows of {@link #PAIRS}, by brute force. */
    static List<List<Long>> pairs() {
        List<List<Long>> pairs = new ArrayList<>();
        for (int a = 1; a <= WORKERS; a++) {
            for (int b = 1; b <= WORKERS; b++) {
                if (a % 3 == b % 3) {
                    pairs.add(List.of(Math.min(skill(a), skill(b)), (long) a, (long) b));
                }
            }
        }
        pairs.sort(Comparator.comparing(pair -> -pair.get(0)));
        return pairs;
    }

    static List<Long> pair(ResultSet rows) throws SQLException {
        return List.of(rows.getLong("score"), rows.getLong("one"), rows.getLong("other"));
    }

    /** Opens a result set of one column, v, that needs no files. */
    static JdbcResultSet open(RowCursor rows, RunningStatement running, long maxRows) throws SQLException {
        Result result = new Result(List.of(new Result.Heading("v", rows.cell(0).type, "", "v")), rows, List::of);
        ResultOptions options =
                new ResultOptions(ResultSet.TYPE_SCROLL_INSENSITIVE, maxRows, 0, 0, ResultSet.FETCH_FORWARD);
        return JdbcResultSet.open(null, running, options, control -> result);
    }

    static JdbcResultSet open(RowCursor rows, long maxRows) throws SQLException {
        return open(rows, new RunningStatements(Control.Progress.NONE).begin(0), maxRows);
    }

    /** Returns a result set that stands on one value, given in stored form. */
    static ResultSet value(SqlType type, Object stored) throws SQLException {
        ResultSet rows = open(new ListCursor(List.of(type), List.<Object[]>of(new Object[] {stored})), 0);
        assertTrue(rows.next());
        return rows;
    }

    /** Reads one column to the end, and closes the rows. */
    static List<String> column(ResultSet rows, String label) throws SQLException {
        try (rows) {
            List<String> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getString(label));
            }
            return values;
        }
    }

    static long count(ResultSet rows) throws SQLException {
        try (rows) {
            assertTrue(rows.next());
            return rows.getLong(1);
        }
    }

    static SQLException assertState(String state, Executable call) {
        SQLException thrown = assertThrows(SQLException.class, call);
        if (!state.equals(thrown.getSQLState())) {
            throw new AssertionError("Expected SQLState " + state + " but got " + thrown.getSQLState(), thrown);
        }
        return thrown;
    }

    static void assertContains(String expected, String text) {
        assertTrue(text.contains(expected), () -> "No '" + expected + "' in: " + text);
    }
}
