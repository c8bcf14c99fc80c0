package dev.leastwise.driver.endtoend;

import static dev.leastwise.driver.endtoend.Workload.RANKED_TEAMS;
import static dev.leastwise.driver.endtoend.Workload.SCORE;
import static dev.leastwise.driver.endtoend.Workload.TEAMS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which queries share an index, and which must not. */
class SharingTest {
    @TempDir
    Path folder;

    private Oracle oracle;

    @BeforeEach
    void createTables() throws SQLException {
        oracle = new Oracle(folder);
        Workload.create(oracle, 60, 3);
    }

    @AfterEach
    void close() throws SQLException {
        oracle.close();
    }

    private int indexesBuilt(String sql) throws SQLException {
        return Integer.parseInt(oracle.explain("ANALYZE " + sql).get("indexes built"));
    }

    @Test
    void wrappersAndSlicesReuseTheIndex() throws SQLException {
        assertEquals(1, indexesBuilt(RANKED_TEAMS));
        String wrapped = " FROM (" + RANKED_TEAMS + ") z";
        for (String sql : List.of(
                RANKED_TEAMS + " LIMIT 5 OFFSET 100",
                RANKED_TEAMS.replace("DESC", "ASC NULLS FIRST"),
                RANKED_TEAMS.replace("e.id AS e", "e.role"),
                "SELECT count(*)" + wrapped,
                "SELECT count(*)" + TEAMS,
                "SELECT *" + wrapped + " WHERE 1 = 0",
                "SELECT *" + wrapped + " WHERE score > 0.25",
                "SELECT *" + wrapped + " WHERE score <> 0.25 ORDER BY z.score",
                "SELECT count(*)" + wrapped + " WHERE score < 0.4",
                "SELECT count(*)" + TEAMS + " AND 0.3 <= " + SCORE,
                "SELECT min(score), median(score), sum(score), count(*)" + wrapped,
                "WITH q AS (" + RANKED_TEAMS + ") SELECT score FROM q")) {
            assertEquals(0, indexesBuilt(sql), sql);
            oracle.check(sql.replace(" LIMIT 5 OFFSET 100", ""), 0);
        }
        assertEquals(1, indexesBuilt("SELECT *" + wrapped + " WHERE e > 9"));
        assertEquals(1, indexesBuilt("SELECT *" + wrapped + " ORDER BY c"));
    }

    @Test
    void otherAliasesReuseTheIndexAndAreNamedInItsWarning() throws SQLException {
        String routes =
                "SELECT a.id FROM legs a JOIN (SELECT src, dst, max(seats) AS top FROM legs GROUP BY 1, 2, id) b"
                        + " ON b.src = a.dst JOIN legs c ON c.src = b.dst WHERE a.id IN (SELECT w.id FROM workers w)"
                        + " ORDER BY LEAST(a.seats, b.top, c.seats)";
        String renamed = routes.replaceAll("\\b(a|b|c|w|top)\\b", "$1$1");
        assertEquals(2, indexesBuilt(routes));

        Map<String, String> plan = oracle.explain("ANALYZE " + renamed);
        assertEquals("0", plan.get("cache misses"));
        assertEquals("aa.seats - aa.dst - bb.dst - cc.seats", plan.get("bad path"));
        for (String sql : List.of(routes, renamed)) {
            try (Statement statement = oracle.ours.createStatement()) {
                statement.execute("SELECT count(*) FROM (" + sql + " LIMIT 5) q");
                assertEquals(
                        sql.equals(renamed),
                        statement.getWarnings().getMessage().contains("aa.seats"));
            }
        }
    }

    @Test
    void explainComputesNoAggregate() throws SQLException {
        String means = "SELECT e.id, avg(" + SCORE + ") AS mean" + TEAMS + " GROUP BY 1";
        for (String sql : List.of(
                "SELECT sum(reliability) FROM workers",
                "SELECT id FROM workers WHERE reliability > (SELECT avg(reliability) FROM workers) ORDER BY id",
                "SELECT * FROM workers JOIN (" + means + ") m USING (id) ORDER BY mean")) {
            assertEquals("direct", oracle.explain(sql).get("access"));
            assertNotEquals("0", oracle.explain("ANALYZE " + sql).get("cache misses"), sql);
        }
    }

    @Test
    void aWrappedColumnClaimsNoOriginThatItsWrapperCannotName() throws SQLException {
        try (Statement statement = oracle.ours.createStatement();
                ResultSet result = statement.executeQuery("SELECT * FROM (SELECT id AS x FROM workers) q")) {
            assertEquals("", result.getMetaData().getTableName(1));
            assertEquals("x", result.getMetaData().getColumnName(1));
        }
    }

    @Test
    void aProbeBuildsNothing() throws SQLException {
        assertEquals(
                "0",
                oracle.explain("ANALYZE SELECT * FROM (" + RANKED_TEAMS + ") z WHERE 1=0")
                        .get("cache misses"));
    }

    @Test
    void aNewConstantNeedsNoBuildEvenWithNoOrder() throws SQLException {
        assertEquals(1, indexesBuilt("SELECT count(*)" + TEAMS + " AND " + SCORE + " >= 0.5"));
        assertEquals(0, indexesBuilt("SELECT count(*)" + TEAMS + " AND " + SCORE + " < 0.123"));
    }

    @Test
    void queriesThatDifferALittleShareNoResult() throws SQLException {
        for (String columns : List.of("e.shift", "e.id", "e.shift, c.id")) {
            oracle.check("SELECT DISTINCT " + columns + TEAMS, 0);
        }
        for (String order : List.of("1, 2", "1, 2 DESC", "1 DESC, 2", "1 DESC, 2 DESC")) {
            oracle.check("SELECT e.shift, c.id" + TEAMS + " ORDER BY " + order, 2);
        }
        String sql = "SELECT count(*)" + TEAMS + " AND e.id < ? AND " + SCORE + " > ?";
        try (PreparedStatement statement = oracle.ours.prepareStatement(sql)) {
            for (int i = 1; i <= 4; i++) {
                statement.setInt(1, 20 * (i % 2 + 1));
                statement.setDouble(2, i / 8.0);
                try (ResultSet result = statement.executeQuery()) {
                    assertTrue(result.next());
                    String literal =
                            sql.replaceFirst("\\?", "" + 20 * (i % 2 + 1)).replace("?", "" + i / 8.0);
                    assertEquals(oracle.expectedRows(literal).get(0), Oracle.row(result));
                }
            }
        }
    }

    @Test
    void anOpenResultKeepsItsSnapshotAndTheNextSeesTheNewFile() throws SQLException, IOException {
        Files.writeString(folder.resolve("t.csv"), "k,v\n1,10\n1,20\n");
        String sql = "SELECT LEAST(a.v, b.v) FROM t a JOIN t b USING (k) ORDER BY 1 DESC";
        try (Statement statement = oracle.ours.createStatement();
                ResultSet before = statement.executeQuery(sql)) {
            Files.move(
                    Files.writeString(folder.resolve(".next"), "k,v\n1,30\n1,40\n"),
                    folder.resolve("t.csv"),
                    StandardCopyOption.REPLACE_EXISTING);
            assertEquals("40", oracle.value(sql));
            assertTrue(before.first());
            assertEquals(20, before.getInt(1));
        }
    }

    @Test
    void theOrderOfTiesDoesNotDependOnTheCache() throws SQLException, IOException {
        String sql = "SELECT e.id, c.id, s.id" + TEAMS + " AND " + SCORE + " > 0.2";
        List<List<String>> cold = oracle.rows(sql);
        Path copy = Files.createDirectory(folder.resolve(".copy"));
        Files.copy(folder.resolve("workers.parquet"), copy.resolve("workers.parquet"));
        try (Connection other = oracle.connect("/.copy")) {
            Oracle.rows(other, RANKED_TEAMS);
            Oracle.rows(other, "SELECT e.id" + TEAMS);
            assertEquals(cold, Oracle.rows(other, sql));
        }
    }
}
