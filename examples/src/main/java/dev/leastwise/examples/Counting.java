package dev.leastwise.examples;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Locale;

/** Counts the teams that reach a reliability. After the first count, each new threshold costs a binary search. */
public final class Counting {
    private static final String RELIABLE_TEAMS = """
            SELECT COUNT(*)
            FROM workers e JOIN workers c ON c.shift = e.shift JOIN workers s ON s.shift = c.shift
            WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'
              AND LEAST(e.reliability, c.reliability, s.reliability) >= ?""";

    private Counting() {}

    /** Takes a folder with a table of workers. */
    public static void main(String[] args) throws SQLException {
        String folder = args.length > 0 ? args[0] : "test-data/parquet";
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + folder);
                PreparedStatement count = connection.prepareStatement(RELIABLE_TEAMS)) {
            for (double threshold : new double[] {0, 0.5, 0.75, 0.9, 0.95}) {
                count.setDouble(1, threshold);
                try (ResultSet result = count.executeQuery()) {
                    result.next();
                    System.out.printf(Locale.ROOT, "%,13d teams score at least %.2f%n", result.getLong(1), threshold);
                }
            }
        }
    }
}
