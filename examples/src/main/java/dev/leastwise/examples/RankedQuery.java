package dev.leastwise.examples;

import dev.leastwise.jdbc.LeastwiseResultSet;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The questions that the {@link Explorer} asks of a query. Each wraps it as a derived table, which the driver flattens,
 * so that all of them read one cached index. Numbers are strings, because JavaScript rounds those past 2^53.
 */
final class RankedQuery {
    private static final int PAGE_ROWS = 8;
    private static final int MOST_BINS = 60;

    private final DataSource pool;
    private final String sql;
    private final String scoreName;
    private final String score;
    private final String from;

    record Column(String label, boolean numeric) {}

    /** The rows that score at least {@code from} and less than {@code to}. */
    record Bin(String from, String to, String count) {}

    /** Has the five quartiles from the least to the greatest; they and the bins are empty if no row has a score. */
    record Summary(String sql, String score, String count, List<String> quartiles, List<Bin> bins) {}

    record Page(String first, List<Column> columns, int scoreColumn, List<List<@Nullable String>> rows) {}

    RankedQuery(DataSource pool, String sql, String scoreName) {
        this.pool = pool;
        this.sql = sql.strip().replaceFirst(";$", "");
        this.scoreName = scoreName;
        this.score = "q.\"" + scoreName.replace("\"", "\"\"") + "\"";
        this.from = " FROM (" + this.sql + "\n) q";
    }

    Summary summary() throws SQLException {
        String percentiles = Stream.of("0", "0.25", "0.5", "0.75", "1")
                .map(fraction -> ", PERCENTILE_DISC(" + fraction + ") WITHIN GROUP (ORDER BY " + score + ")")
                .collect(Collectors.joining());
        String count;
        List<BigDecimal> quartiles = new ArrayList<>();
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT COUNT(*)" + percentiles + from)) {
            if (!row.getMetaData().isSigned(2)) {
                throw new SQLException("The score must be a number, and " + scoreName + " is not.");
            }
            row.next();
            count = row.getString(1);
            for (int column = 2; column <= 6 && row.getObject(column) != null; column++) {
                quartiles.add(row.getBigDecimal(column));
            }
        }
        List<Bin> bins = quartiles.isEmpty() ? List.of() : bins(quartiles.get(0), quartiles.get(4));
        return new Summary(
                sql,
                scoreName,
                count,
                quartiles.stream().map(RankedQuery::plain).toList(),
                bins);
    }

    /** Returns the rows from {@code first} on, best first, counting from 1. */
    Page page(BigInteger first) throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT *" + from + " ORDER BY " + score + " DESC")) {
            ResultSetMetaData metadata = result.getMetaData();
            List<Column> columns = new ArrayList<>();
            for (int column = 1; column <= metadata.getColumnCount(); column++) {
                columns.add(new Column(metadata.getColumnLabel(column), metadata.isSigned(column)));
            }
            List<List<@Nullable String>> rows = new ArrayList<>();
            result.unwrap(LeastwiseResultSet.class).absolute(first.subtract(BigInteger.ONE));
            while (rows.size() < PAGE_ROWS && result.next()) {
                List<@Nullable String> cells = new ArrayList<>();
                for (int column = 1; column <= columns.size(); column++) {
                    cells.add(result.getString(column));
                }
                rows.add(cells);
            }
            return new Page(first.toString(), columns, result.findColumn(scoreName) - 1, rows);
        }
    }

    BigInteger countAtLeast(BigDecimal threshold) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement count =
                        connection.prepareStatement("SELECT COUNT(*)" + from + " WHERE " + score + " >= ?")) {
            count.setBigDecimal(1, threshold);
            try (ResultSet row = count.executeQuery()) {
                row.next();
                return row.getBigDecimal(1).toBigIntegerExact();
            }
        }
    }

    /** Counts at each edge. GROUP BY FLOOR(score / width) is as quick, but rounds some scores on an edge into the wrong bin. */
    private List<Bin> bins(BigDecimal least, BigDecimal greatest) throws SQLException {
        BigDecimal width = binWidth(greatest.subtract(least));
        List<Bin> bins = new ArrayList<>();
        BigDecimal edge = least.divide(width, 0, RoundingMode.FLOOR).multiply(width);
        BigInteger remaining = countAtLeast(edge);
        while (edge.compareTo(greatest) <= 0) {
            BigDecimal next = edge.add(width);
            BigInteger above = countAtLeast(next);
            bins.add(new Bin(plain(edge), plain(next), remaining.subtract(above).toString()));
            edge = next;
            remaining = above;
        }
        return bins;
    }

    /** Returns the least of 1, 2 or 5 times a power of ten that covers the range in {@link #MOST_BINS}. */
    private static BigDecimal binWidth(BigDecimal range) {
        if (range.signum() == 0) {
            return BigDecimal.ONE;
        }
        BigDecimal least = range.divide(BigDecimal.valueOf(MOST_BINS), MathContext.DECIMAL32);
        BigDecimal power = BigDecimal.ONE.scaleByPowerOfTen(least.precision() - least.scale() - 1);
        return Stream.of(1, 2, 5, 10)
                .map(factor -> power.multiply(BigDecimal.valueOf(factor)))
                .filter(width -> width.compareTo(least) >= 0)
                .findFirst()
                .orElseThrow();
    }

    private static String plain(BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
    }
}
