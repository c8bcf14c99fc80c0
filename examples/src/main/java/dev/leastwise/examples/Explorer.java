package dev.leastwise.examples;

import com.google.gson.Gson;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A web page, on this machine only, that shows the distribution of a ranked query and scrubs through all of its rows. */
public final class Explorer implements AutoCloseable {
    static final String TEAMS = """
            SELECT LEAST(e.reliability, c.reliability, s.reliability) AS score,
                   e.name AS engineer, c.name AS cloud, s.name AS security, h.name AS shift, h.office
            FROM shifts h JOIN workers e ON e.shift = h.shift
            JOIN workers c ON c.shift = h.shift JOIN workers s ON s.shift = h.shift
            WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'""";

    private static final int THREADS = 4;
    private static final Pattern OWN_HOST =
            Pattern.compile("(localhost|127\\.0\\.0\\.1)(:\\d+)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern ROW = Pattern.compile("[1-9]\\d{0,999}");
    private static final Pattern THRESHOLD = Pattern.compile("-?\\d{1,40}(\\.\\d{1,40})?(e-?\\d{1,3})?");
    private static final Gson JSON = new Gson();

    private final RankedQuery query;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

    private record Response(int status, String type, byte[] body) {
        static Response json(int status, Object value) {
            return new Response(status, "application/json", JSON.toJson(value).getBytes(StandardCharsets.UTF_8));
        }

        static Response error(int status, @Nullable String message) {
            return json(status, Map.of("error", String.valueOf(message)));
        }

        static Response file(String name, String type) throws IOException {
            try (InputStream in = Explorer.class.getResourceAsStream(name)) {
                return new Response(200, type, in.readAllBytes());
            }
        }
    }

    /** Starts serving. Takes port 0 as any free one. */
    Explorer(RankedQuery query, int port) throws IOException {
        this.query = query;
        // Otherwise each small response waits 40 ms for the acknowledgement of its headers.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/", this::handle);
        server.setExecutor(threads);
        server.start();
    }

    /** Takes no arguments, for the teams of test-data, or a folder, a query and the name of its score column. */
    public static void main(String[] args) {
        if (args.length != 0 && args.length != 3) {
            System.err.println("Usage: examples/run Explorer [<folder> \"<sql>\" <score column>]");
            System.exit(2);
        }
        String[] given = args.length == 0 ? new String[] {"test-data/parquet", TEAMS, "score"} : args;
        try {
            RankedQuery query = new RankedQuery(pool(given[0]), given[1], given[2]);
            query.summary(); // Builds the index, and fails here rather than in the browser.
            System.out.println("Open " + new Explorer(query, Integer.getInteger("port", 8080)).address());
        } catch (SQLException | IOException e) {
            System.err.println("error: " + e.getMessage());
            System.exit(1);
        }
    }

    static HikariDataSource pool(String folder) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl("jdbc:leastwise:" + folder);
        pool.setMaximumPoolSize(THREADS);
        return pool;
    }

    URI address() {
        return URI.create("http://localhost:" + server.getAddress().getPort() + "/");
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Response response = respond(exchange);
            var headers = exchange.getResponseHeaders();
            headers.set("Content-Type", response.type() + "; charset=utf-8");
            headers.set("Content-Security-Policy", "default-src 'self'; img-src data:; frame-ancestors 'none'");
            headers.set("X-Content-Type-Options", "nosniff");
            headers.set("Cache-Control", "no-store");
            exchange.sendResponseHeaders(response.status(), response.body().length);
            exchange.getResponseBody().write(response.body());
        }
    }

    private Response respond(HttpExchange exchange) throws IOException {
        // Another site could point its own name at this machine, and then read the data as if it were its own.
        if (!OWN_HOST.matcher(String.valueOf(exchange.getRequestHeaders().getFirst("Host")))
                .matches()) {
            return Response.error(403, "Open this page as " + address());
        }
        if (!exchange.getRequestMethod().equals("GET")) {
            return Response.error(405, "Only GET is served.");
        }
        try {
            return route(exchange.getRequestURI());
        } catch (SQLException e) {
            return Response.error(500, e.getMessage());
        }
    }

    private Response route(URI uri) throws IOException, SQLException {
        String argument = String.valueOf(uri.getQuery());
        return switch (uri.getPath()) {
            case "/" -> Response.file("explorer.html", "text/html");
            case "/explorer.css" -> Response.file("explorer.css", "text/css");
            case "/explorer.js" -> Response.file("explorer.js", "text/javascript");
            case "/plot.js" -> Response.file("plot.js", "text/javascript");
            case "/summary" -> Response.json(200, query.summary());
            case "/page" ->
                ROW.matcher(argument).matches()
                        ? Response.json(200, query.page(new BigInteger(argument)))
                        : Response.error(400, "A row is a whole number from 1.");
            case "/count" ->
                THRESHOLD.matcher(argument).matches()
                        ? Response.json(
                                200,
                                query.countAtLeast(new BigDecimal(argument)).toString())
                        : Response.error(400, "A threshold is a decimal number.");
            default -> Response.error(404, "There is no such page.");
        };
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
