package dev.leastwise.driver.endtoend;

import static dev.leastwise.driver.endtoend.Workload.RANKED_TEAMS;
import static dev.leastwise.driver.endtoend.Workload.TEAMS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built jar in JVMs with a small heap, or with another number of processors. */
class OtherJvmsIT {
    private static final String SMALL_HEAP = "-Xmx48m";

    @TempDir
    Path folder;

    private List<String> run(String option, String program, String... queries)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                option,
                "-cp",
                "target/leastwise.jar" + File.pathSeparator + "target/test-classes",
                ChildPrograms.class.getName(),
                program,
                folder.toString()));
        command.addAll(List.of(queries));
        Path errors = folder.resolve(".errors");
        Process process =
                new ProcessBuilder(command).redirectError(errors.toFile()).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), Files.readString(errors));
        return output.lines().toList();
    }

    @Test
    void damagedFilesAndSqlGiveOnlyResultsOrSqlExceptions() throws IOException, InterruptedException {
        for (String count : run(SMALL_HEAP, "mutate").get(0).split(" ", -1)) {
            assertTrue(
                    Integer.parseInt(count) > 50, "Both outcomes should be common, but one came " + count + " times");
        }
    }

    @Test
    void aTableLargerThanTheHeapIsReadWhole() throws IOException, InterruptedException, SQLException {
        try (Oracle oracle = new Oracle(folder)) {
            String rows =
                    "SELECT i, md5(i::VARCHAR) || md5((-i)::VARCHAR) || md5((i * 2)::VARCHAR) AS s FROM range(800000) g(i)";
            oracle.table("a.csv", rows);
            // A page is read whole, and DuckDB writes a row group's column as one.
            oracle.inDuckDb("COPY a TO '" + folder.resolve("b.parquet") + "' (ROW_GROUP_SIZE 20000)");
        }
        assertTrue(Files.size(folder.resolve("b.parquet")) > 48 << 20);
        String groups = "SELECT i % 1000, COUNT(*), MAX(s), AVG(i / 7) FROM @ GROUP BY 1";
        List<String> digests = run(
                SMALL_HEAP,
                "digest",
                "SELECT * FROM a",
                "SELECT * FROM b",
                groups.replace("@", "a"),
                groups.replace("@", "b"));
        assertTrue(digests.get(0).startsWith("800000 "), digests.get(0));
        assertEquals(digests.get(0), digests.get(1));
        assertTrue(digests.get(2).startsWith("1000 "), digests.get(2));
        assertEquals(digests.get(2), digests.get(3));
    }

    @Test
    void tiesFallTheSameWayOnOneThreadAndOnMany() throws IOException, InterruptedException, SQLException {
        try (Oracle oracle = new Oracle(folder)) {
            Workload.create(oracle, 450_000, 300);
            oracle.table(
                    "hops.csv",
                    "SELECT id, id % 5000 AS src, shift AS dst, 'w' || reliability AS seats FROM workers LIMIT 200000");
        }
        String page = " LIMIT 3000 OFFSET 7000000";
        String[] queries = {
            RANKED_TEAMS + page,
            RANKED_TEAMS + ", e.shift" + page,
            "SELECT e.id, c.id, s.id" + TEAMS + " AND e.reliability <= LEAST(c.reliability, s.reliability)" + page,
            "SELECT a.id, b.id, c.id" + Workload.ROUTES.replace("legs", "hops") + " ORDER BY " + Workload.SEATS + page,
            "SELECT id FROM workers ORDER BY role",
            "SELECT shift % 77, role, SUM(EXP(reliability * 60) * (id % 3 - 1)), AVG(1 / (id + 1)) FROM workers GROUP BY ALL",
            "SELECT DISTINCT seats, dst FROM hops",
            "SELECT e.shift, count(*), sum(c.reliability)" + TEAMS + " GROUP BY 1"
        };
        List<String> onOne = run("-XX:ActiveProcessorCount=1", "digest", queries);
        assertTrue(onOne.stream().noneMatch(digest -> digest.startsWith("0 ")), onOne::toString);
        assertEquals(onOne, run("-XX:ActiveProcessorCount=7", "digest", queries));
    }
}
