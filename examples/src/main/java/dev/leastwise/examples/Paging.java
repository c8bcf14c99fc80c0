package dev.leastwise.examples;

import com.zaxxer.hikari.HikariDataSource;
import dev.leastwise.jdbc.LeastwiseResultSet;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.sql.DataSource;

/** Serves any page of billions of teams through a pool. The first page builds the index, and every connection shares it. */
public final class Paging {
    private static final int PAGE_ROWS = 5;

    private static final String TEAMS = """
            SELECT LEAST(e.reliability, c.reliability, s.reliability) AS score, e.name, c.name, s.name
            FROM workers e JOIN workers c ON c.shift = e.shift JOIN workers s ON s.shift = c.shift
            WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'
            ORDER BY score DESC""";

    record Team(long rank, double score, List<String> members) {}

    private Paging() {}

    /** Takes a folder with a table of workers. */
    public static void main(String[] args) throws SQLException {
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl("jdbc:leastwise:" + (args.length > 0 ? args[0] : "test-data/parquet"));
            for (long page : new long[] {0, 1_000_000, 600_000_000}) {
                for (Team team : page(pool, page)) {
                    System.out.printf(
                            Locale.ROOT,
                            "%,13d  %.4f  %s%n",
                            team.rank(),
                            team.score(),
                            String.join(", ", team.members()));
                }
                System.out.println();
            }
        }
    }

    /** Returns one page, counting pages from 0. */
    static List<Team> page(DataSource pool, long page) throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(TEAMS)) {
            // JDBC's own absolute(int) jumps just as well, but ends at row 2,147,483,647.
            long rank = page * PAGE_ROWS;
            rows.unwrap(LeastwiseResultSet.class).absolute(rank);
            List<Team> teams = new ArrayList<>();
            while (teams.size() < PAGE_ROWS && rows.next()) {
                List<String> members = List.of(rows.getString(2), rows.getString(3), rows.getString(4));
                teams.add(new Team(++rank, rows.getDouble("score"), members));
            }
            return teams;
        }
    }
}
