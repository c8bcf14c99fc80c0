package dev.leastwise.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import dev.leastwise.driver.session.ConnectionUrl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Threads page through a pool while they replace the file and cancel each other's statements. */
class PoolStressTest {
    private static final int THREADS = 32;
    private static final int PAGES = Integer.getInteger("pages", 25);
    private static final int PAGE = 20;
    private static final int ITEMS = 40;
    private static final String JOIN =
            "SELECT a.version, b.version, LEAST(a.score, b.score) AS least, a.id, b.id FROM items a JOIN items b ON a.kind = b.kind ORDER BY least DESC, a.id, b.id";
    private static final String TABLE = "SELECT version, version, score, id, id FROM items";

    @TempDir
    Path folder;

    private volatile int published;
    private final AtomicReference<Statement> victim = new AtomicReference<>();
    private final AtomicInteger checked = new AtomicInteger();

    @Test
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void servesOnlyRightRowsAndLeavesNothingOpen() throws Exception {
        replaceFile();
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(ConnectionUrl.PREFIX + folder);
            pool.setMaximumPoolSize(8);
            List<Callable<Void>> users = IntStream.range(0, THREADS)
                    .<Callable<Void>>mapToObj(seed -> () -> browse(pool, new Random(seed)))
                    .toList();
            for (Future<Void> user : threads.invokeAll(users)) {
                user.get();
            }
        } finally {
            threads.shutdownNow();
        }
        assertTrue(checked.get() > THREADS * PAGES / 2, "pages checked: " + checked);
        assertEquals(List.of(), openFiles());
        assertEquals(
                List.of(),
                Thread.getAllStackTraces().keySet().stream()
                        .map(Thread::getName)
                        .filter(name -> name.startsWith("leastwise"))
                        .toList());
    }

    private Void browse(HikariDataSource pool, Random random) throws Exception {
        for (int page = 0; page < PAGES; page++) {
            if (random.nextInt(20) == 0) {
                replaceFile();
            }
            try (Connection connection = pool.getConnection();
                    Statement statement = connection.createStatement()) {
                Statement other = victim.getAndSet(statement.unwrap(JdbcStatement.class));
                if (other != null && random.nextInt(4) == 0) {
                    cancel(other);
                }
                checkPage(statement, random);
            } catch (SQLTransientException cancelledOrReplaced) {
                assertTrue(Set.of("57014", "58031").contains(cancelledOrReplaced.getSQLState()));
            }
        }
        return null;
    }

    private static void cancel(Statement statement) {
        try {
            statement.cancel();
        } catch (SQLException closedMeanwhile) {
            assertEquals("55000", closedMeanwhile.getSQLState());
        }
    }

    /** Leaves the result open, for the statement to close. */
    private void checkPage(Statement statement, Random random) throws SQLException {
        boolean join = random.nextInt(4) > 0;
        int oldest = published;
        int offset = random.nextInt(join ? ITEMS * ITEMS / 2 - PAGE : ITEMS - PAGE);
        ResultSet rows = statement.executeQuery(join ? JOIN : TABLE);
        rows.absolute(offset);
        List<List<Integer>> page = new ArrayList<>();
        while (page.size() < PAGE && rows.next()) {
            page.add(List.of(rows.getInt(1), rows.getInt(2), rows.getInt(3), rows.getInt(4), rows.getInt(5)));
        }
        int version = page.get(0).get(0);
        assertTrue(version >= oldest, "a stale version");
        assertEquals(expected(version, join).subList(offset, offset + PAGE), page);
        checked.incrementAndGet();
    }

    private static int score(int version, int id) {
        return (id * 7 + version) * version % 13;
    }

    private static List<List<Integer>> expected(int version, boolean join) {
        List<List<Integer>> rows = new ArrayList<>();
        for (int a = 0; a < ITEMS; a++) {
            for (int b = 0; b < ITEMS; b++) {
                if (join ? a % 2 == b % 2 : a == b) {
                    rows.add(List.of(version, version, Math.min(score(version, a), score(version, b)), a, b));
                }
            }
        }
        if (join) {
            rows.sort(Comparator.comparing(row -> -row.get(2)));
        }
        return rows;
    }

    private synchronized void replaceFile() throws IOException {
        int version = published + 1;
        StringBuilder text = new StringBuilder("version,id,kind,score\n");
        for (int id = 0; id < ITEMS; id++) {
            text.append(version + "," + id + "," + id % 2 + "," + score(version, id) + "\n");
        }
        Path draft = Files.writeString(folder.resolve(".draft"), text);
        Files.setLastModifiedTime(draft, FileTime.from(Instant.EPOCH.plusSeconds(version)));
        Files.move(draft, folder.resolve("items.csv"), StandardCopyOption.ATOMIC_MOVE);
        published = version;
    }

    /** Returns this process's open files in the folder, on systems that list them. */
    private List<Path> openFiles() throws IOException {
        Path descriptors = Path.of("/proc/self/fd");
        if (!Files.isDirectory(descriptors)) {
            return List.of();
        }
        Path real = folder.toRealPath();
        try (Stream<Path> links = Files.list(descriptors)) {
            return links.map(PoolStressTest::target)
                    .filter(file -> file.startsWith(real))
                    .toList();
        }
    }

    private static Path target(Path link) {
        try {
            return Files.readSymbolicLink(link);
        } catch (IOException closedMeanwhile) {
            return link;
        }
    }
}
