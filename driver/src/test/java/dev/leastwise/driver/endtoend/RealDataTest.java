package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Public data sets, opened with no options. Skipped where they are not beside the project. */
class RealDataTest {
    private static final Path SAMPLES =
            Path.of("../../shared/samples/real").toAbsolutePath().normalize();

    @Test
    void triosOfTeamMates() throws SQLException {
        check(
                "baseball",
                List.of("Salaries"),
                "LEAST(a.salary, b.salary, c.salary)",
                " FROM Salaries a JOIN Salaries b USING (yearID, teamID) JOIN Salaries c USING (yearID, teamID)"
                        + " WHERE a.playerID < b.playerID AND b.playerID < c.playerID",
                3_000_000);
    }

    @Test
    void twoLegTripsByTheirLowestAirport() throws SQLException {
        check(
                "openflights",
                List.of("routes", "airports"),
                "LEAST(p.altitude, q.altitude, r.altitude)",
                " FROM routes a JOIN routes b ON b.src_id = a.dst_id JOIN airports p ON p.airport_id = a.src_id"
                        + " JOIN airports q ON q.airport_id = a.dst_id JOIN airports r ON r.airport_id = b.dst_id",
                11_000_000);
    }

    private static void check(String name, List<String> tables, String score, String from, long leastRows)
            throws SQLException {
        Path folder = SAMPLES.resolve(name);
        assumeTrue(Files.isDirectory(folder));
        try (Oracle oracle = new Oracle(folder)) {
            for (String table : tables) {
                oracle.inDuckDb("CREATE TABLE " + table + " AS FROM read_csv('" + folder.resolve(table + ".csv")
                        + "', nullstr = '\\N')");
            }
            String ranked = "SELECT " + score + from + " ORDER BY 1 DESC";
            assertEquals("direct", oracle.explain(ranked).get("access"));
            List<List<String>> histogram =
                    oracle.expectedRows("SELECT " + score + ", count(*)" + from + " GROUP BY 1 ORDER BY 1 DESC");
            long offset = 0;
            for (int i = 0; i < histogram.size(); i++) {
                long count = Long.parseLong(histogram.get(i).get(1));
                if (i % 10 == 0) {
                    assertEquals(histogram.get(i).get(0), oracle.value(ranked + " LIMIT 1 OFFSET " + offset));
                    assertEquals(
                            histogram.get(i).get(0), oracle.value(ranked + " LIMIT 1 OFFSET " + (offset + count - 1)));
                }
                offset += count;
            }
            assertTrue(offset >= leastRows, "DuckDB counts " + offset);
            assertEquals(Long.toString(offset), oracle.value("SELECT count(*)" + from));
        }
    }
}
