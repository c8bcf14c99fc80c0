package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Public data sets, opened with no options. Skipped where they are not beside the project. */
class RealDataTest {
    private static final Path SAMPLES =
            Path.of("../../shared/samples/real").toAbsolutePath().normalize();

    private static final Pattern ORDERED = Pattern.compile("ORDER BY [^()]*$");

    @Test
    void triosOfTeamMates() throws IOException, SQLException {
        check(
                "baseball",
                "LEAST(a.salary, b.salary, c.salary)",
                " FROM Salaries a JOIN Salaries b USING (yearID, teamID) JOIN Salaries c USING (yearID, teamID)"
                        + " WHERE a.playerID < b.playerID AND b.playerID < c.playerID",
                3_000_000);
    }

    @Test
    void twoLegTripsByTheirLowestAirport() throws IOException, SQLException {
        check(
                "openflights",
                "LEAST(p.altitude, q.altitude, r.altitude)",
                " FROM routes a JOIN routes b ON b.src_id = a.dst_id JOIN airports p ON p.airport_id = a.src_id"
                        + " JOIN airports q ON q.airport_id = a.dst_id JOIN airports r ON r.airport_id = b.dst_id",
                11_000_000);
    }

    /** Each file holds questions as an analyst would write them, about the data set of the same name. */
    @ParameterizedTest
    @ValueSource(strings = {"baseball", "openflights"})
    void questions(String name) throws IOException, SQLException {
        Path questions = SAMPLES.resolve("../../questions/" + name + ".sql");
        assumeTrue(Files.exists(questions));
        try (Oracle oracle = open(name)) {
            for (String sql : Files.readString(questions).strip().split(";(\\R|$)", 0)) {
                List<List<String>> expected = oracle.expectedRows(sql);
                List<List<String>> actual = oracle.rows(sql);
                assertEquals(Oracle.sorted(expected), Oracle.sorted(actual), sql);
                if (ORDERED.matcher(sql).find()) {
                    assertEquals(expected, actual, sql);
                }
            }
        }
    }

    private static Oracle open(String name) throws IOException, SQLException {
        Path folder = SAMPLES.resolve(name);
        assumeTrue(Files.isDirectory(folder));
        Oracle oracle = new Oracle(folder);
        oracle.inDuckDb("RESET threads");
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.csv")) {
            for (Path file : files) {
                oracle.inDuckDb("CREATE TABLE " + file.getFileName().toString().replace(".csv", "")
                        + " AS FROM read_csv('" + file + "', nullstr = ['\\N', ''])");
            }
        }
        return oracle;
    }

    private static void check(String name, String score, String from, long leastRows) throws IOException, SQLException {
        try (Oracle oracle = open(name)) {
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
