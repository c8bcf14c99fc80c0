package dev.leastwise.benchmarks;

import dev.leastwise.jdbc.LeastwiseResultSet;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Checks Leastwise's answers with DuckDB, at sizes where DuckDB cannot run the query. A score v is right at position k
 * exactly when at most k rows score more than v and over k rows score at least v, and those counts need no join.
 */
final class Oracle {
    static final int PAGE_ROWS = 100;

    private final Lab lab;
    private final Input input;
    private final Workload workload;
    private final BigInteger total;

    Oracle(Lab lab, Input input, Workload workload) throws SQLException {
        this.lab = lab;
        this.input = input;
        this.workload = workload;
        this.total = count(value -> "true");
    }

    BigInteger total() {
        return total;
    }

    BigInteger middle() {
        return total.shiftRight(1);
    }

    /** Counts the rows all of whose ranked values pass the condition that {@code keeps} writes. */
    BigInteger count(UnaryOperator<String> keeps) throws SQLException {
        return Sql.count(Sql.rows(lab.duckdb(input), workload.counter().sql(keeps)));
    }

    /** Counts the rows whose score passes {@code >} or {@code >=}, among input rows that pass {@code filter}. */
    BigInteger count(String operator, Object score, String filter) throws SQLException {
        return count(value -> value + " " + operator + " '" + score + "'::DOUBLE AND " + filter);
    }

    void checkCount() throws SQLException {
        try (Connection connection = Sql.leastwise(input.folder());
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(workload.sql())) {
            requireEqual(total, result.unwrap(LeastwiseResultSet.class).rowCount(), "The number of rows");
        }
    }

    /** Checks the length of a page, that it descends, and the scores at both of its ends. */
    void checkPage(BigInteger offset, List<List<Object>> page) throws SQLException {
        requireEqual(total.subtract(offset).min(BigInteger.valueOf(PAGE_ROWS)), page.size(), "The length of the page");
        List<Double> scores = scores(page);
        require(scores.equals(scores.stream().sorted(Comparator.reverseOrder()).toList()), "The page is out of order.");
        checkScore(offset, scores.get(0));
        checkScore(offset.add(BigInteger.valueOf(page.size() - 1L)), scores.get(page.size() - 1));
    }

    /** Checks the score at a position, which counts from 0. */
    void checkScore(BigInteger position, Object score) throws SQLException {
        require(
                count(">", score, "true").compareTo(position) <= 0
                        && count(">=", score, "true").compareTo(position) > 0,
                "DuckDB's counts do not put " + score + " at position " + position + ".");
    }

    static List<Double> scores(List<List<Object>> page) {
        return page.stream().map(row -> Double.valueOf(row.get(0).toString())).toList();
    }

    /** Compares by text, since engines choose different classes for the same number. */
    static void requireEqual(Object expected, Object actual, String what) {
        require(expected.toString().equals(actual.toString()), what + " is " + actual + ", not " + expected + ".");
    }

    static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException("Wrong answer. " + otherwise);
        }
    }
}
