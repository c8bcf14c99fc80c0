package dev.leastwise.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ExplorerTest {
    private static HikariDataSource pool;
    private static Explorer explorer;

    @BeforeAll
    static void start() throws IOException {
        pool = Explorer.pool(Teams.FOLDER);
        explorer = new Explorer(new RankedQuery(pool, Explorer.TEAMS, "score"), 0);
    }

    @AfterAll
    static void stop() {
        explorer.close();
        pool.close();
    }

    @Test
    void summarisesAllTeams() throws Exception {
        RankedQuery.Summary summary = get("/summary", RankedQuery.Summary.class);

        long teams = Teams.count(">= 0");
        assertEquals(Long.toString(teams), summary.count());
        assertEquals(
                teams,
                summary.bins().stream()
                        .mapToLong(bin -> Long.parseLong(bin.count()))
                        .sum());
        RankedQuery.Bin bin = summary.bins().get(summary.bins().size() / 2);
        assertEquals(Teams.count(">= " + bin.from()) - Teams.count(">= " + bin.to()), Long.parseLong(bin.count()));
        Teams.assertScoreAt(teams, summary.quartiles().get(0));
        Teams.assertScoreAt(teams / 2 + 1, summary.quartiles().get(2));
        Teams.assertScoreAt(1, summary.quartiles().get(4));
    }

    @Test
    void servesPagesAndCounts() throws Exception {
        RankedQuery.Page page = get("/page?4000000000", RankedQuery.Page.class);

        Teams.assertScoreAt(4_000_000_000L, page.rows().get(0).get(page.scoreColumn()));
        assertEquals(new RankedQuery.Column("engineer", false), page.columns().get(1));
        assertEquals(
                1,
                get("/page?" + Teams.count(">= 0"), RankedQuery.Page.class)
                        .rows()
                        .size());
        assertEquals(Long.toString(Teams.count(">= 0.58")), get("/count?0.58", String.class));
    }

    @Test
    void refusesOtherHostsMethodsAndArguments() throws IOException {
        assertEquals("200", status("GET /", "localhost"));
        assertEquals("403", status("GET /summary", "localhost.example"));
        assertEquals("405", status("POST /summary", "localhost"));
        assertEquals("400", status("GET /page?0", "localhost"));
        assertEquals("400", status("GET /count?high", "localhost"));
        assertEquals("404", status("GET /Explorer.class", "localhost"));
    }

    @Test
    void takesAnyQueryWithANumericScore() throws SQLException {
        RankedQuery.Summary none = new RankedQuery(pool, "SELECT seats FROM legs WHERE id < 0;", "seats").summary();
        assertEquals("0", none.count());
        assertEquals(List.of(), none.bins());

        RankedQuery.Summary same = new RankedQuery(pool, "SELECT -7 AS x FROM shifts -- all alike", "x").summary();
        assertEquals(List.of(new RankedQuery.Bin("-7", "-6", "4")), same.bins());

        SQLException text =
                assertThrows(SQLException.class, new RankedQuery(pool, "SELECT * FROM shifts", "name")::summary);
        assertTrue(text.getMessage().contains("must be a number"), text.getMessage());
    }

    private static <T> T get(String path, Class<T> type) throws IOException {
        String response = send("GET " + path, "localhost");
        assertTrue(response.startsWith("HTTP/1.1 200"), response);
        return new Gson().fromJson(response.substring(response.indexOf("\r\n\r\n")), type);
    }

    private static String status(String request, String host) throws IOException {
        return send(request, host).split(" ", 3)[1];
    }

    /** Speaks HTTP itself, since the JDK's clients do not let a caller set Host. */
    private static String send(String request, String host) throws IOException {
        try (Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), explorer.address().getPort())) {
            String head = request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(head.getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
