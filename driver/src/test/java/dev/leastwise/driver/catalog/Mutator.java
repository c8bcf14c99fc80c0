package dev.leastwise.driver.catalog;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The program that {@link MutatedFilesTest} runs with a small heap. It damages one file of a folder at a time, queries
 * the file's table through JDBC, and prints a line for each mutation that ends in neither rows nor a clear error.
 */
final class Mutator {
    private static final List<String> QUERIES = List.of(
            "SELECT *, filename FROM %s",
            "SELECT * FROM %s ORDER BY 2 DESC, 1",
            "SELECT COUNT(*), MAX(id) FROM %s",
            "SELECT * FROM %s a JOIN %1$s b USING (id) ORDER BY id LIMIT 20 OFFSET 5",
            "DESCRIBE %s",
            "SHOW TABLES");

    private static final List<String> SNIPPETS = List.of(
            "\"",
            "\\",
            "'",
            ",",
            ";",
            "\t",
            "\n",
            "\r",
            "\0",
            "#",
            "%",
            "/",
            "{",
            "}",
            "[",
            "]",
            ":",
            "-",
            "null",
            "\\u12",
            "\uFEFF",
            "1e999999999",
            "99999999999999999999",
            "../",
            "é");

    private static final int[] EXTREMES = {0, 1, 0x7F, 0x80, 0xFF};
    private static final int MOST_ROWS = 20_000;
    private static final int SECONDS = 30;

    private Mutator() {}

    /** Takes the folder of folders to connect to, the first mutation, their number, and where to keep faulty files. */
    public static void main(String[] args) throws IOException {
        Path root = Path.of(args[0]);
        List<Path> files;
        try (Stream<Path> all = Files.walk(root)) {
            files = all.filter(Files::isRegularFile).sorted().toList();
        }
        int first = Integer.parseInt(args[1]);
        int answered = 0;
        for (int round = first; round < first + Integer.parseInt(args[2]); round++) {
            SplittableRandom random = new SplittableRandom(round);
            Path file = files.get(round % files.size());
            Path path = root.relativize(file);
            String sql = QUERIES.get(random.nextInt(QUERIES.size()))
                    .formatted('"' + path.getName(1).toString() + '"');
            byte[] original = Files.readAllBytes(file);
            byte[] damaged = mutate(original, random);
            write(file, damaged, 2L * round);
            System.err.println("Mutation " + round + " of " + path + ": " + sql);
            try {
                read(root.resolve(path.getName(0)), sql);
                answered++;
            } catch (SQLException | RuntimeException | Error e) {
                if (!isClear(e)) {
                    Files.write(
                            Files.createDirectories(Path.of(args[3])).resolve(round + "-" + file.getFileName()),
                            damaged);
                    System.out.println("Mutation " + round + " of " + path + ", " + sql + ": " + explain(e));
                }
            }
            write(file, original, 2L * round + 1);
        }
        System.out.println(answered);
    }

    /** A time of its own and long past makes each version new, and spares the wait for a file that was just written. */
    private static void write(Path file, byte[] bytes, long version) throws IOException {
        Files.setLastModifiedTime(Files.write(file, bytes), FileTime.from(Instant.EPOCH.plusSeconds(1 + version)));
    }

    private static void read(Path folder, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + folder);
                Statement statement = connection.createStatement()) {
            statement.setQueryTimeout(SECONDS);
            ResultSet result = statement.executeQuery(sql);
            int width = result.getMetaData().getColumnCount();
            for (int row = 0; row < MOST_ROWS && result.next(); row++) {
                for (int column = 1; column <= width; column++) {
                    result.getString(column);
                    result.getObject(column);
                }
            }
            result.getWarnings();
        }
    }

    /** The driver turns a heap that has run out into a SQLException too, but by then the host has suffered. */
    private static boolean isClear(Throwable thrown) {
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof Error) {
                return false;
            }
        }
        return thrown instanceof SQLException failure
                && !Set.of("XX000", "HYT00", "58031").contains(failure.getSQLState())
                && !failure.getMessage().contains("java.lang.");
    }

    private static String explain(Throwable thrown) {
        Throwable cause = thrown;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return (thrown + " from " + cause + " at "
                        + Arrays.stream(cause.getStackTrace()).limit(6).toList())
                .replace('\n', ' ');
    }

    private static byte[] mutate(byte[] original, SplittableRandom random) {
        byte[] bytes = original;
        for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
            int at = place(bytes, random);
            int length = Math.min(bytes.length - at, 1 + random.nextInt(40));
            int from = random.nextInt(bytes.length - length + 1);
            byte[] snippet = SNIPPETS.get(random.nextInt(SNIPPETS.size())).getBytes(StandardCharsets.UTF_8);
            // Most edits keep the length, since any other change breaks a Parquet file at the first check.
            bytes = switch (random.nextInt(12)) {
                case 0, 1, 2 -> splice(bytes, at, 1, (byte) (bytes[at] ^ (1 << random.nextInt(8))));
                case 3, 4 -> splice(bytes, at, 1, (byte) random.nextInt());
                case 5 -> splice(bytes, at, 1, (byte) EXTREMES[random.nextInt(EXTREMES.length)]);
                case 6 ->
                    splice(bytes, at, 5, (byte) 0xFE, (byte) 0xFF, (byte) 0xFF, (byte) 0xFF, (byte) random.nextInt(16));
                case 7 -> splice(bytes, at, length, Arrays.copyOfRange(bytes, from, from + length));
                case 8 -> splice(bytes, at, snippet.length, snippet);
                case 9 -> splice(bytes, at, 0, snippet);
                case 10 -> splice(bytes, at, length);
                default ->
                    random.nextBoolean()
                            ? Arrays.copyOf(bytes, at)
                            : splice(bytes, at, 0, Arrays.copyOfRange(bytes, from, from + length));
            };
        }
        return bytes;
    }

    /** Favours the start, where text has its header, and the end, where Parquet and zip have their sizes. */
    private static int place(byte[] bytes, SplittableRandom random) {
        return switch (random.nextInt(4)) {
            case 0 -> random.nextInt(Math.min(bytes.length, 100));
            case 1 -> bytes.length - 1 - random.nextInt(Math.min(bytes.length, 1000));
            default -> random.nextInt(bytes.length);
        };
    }

    private static byte[] splice(byte[] bytes, int at, int removed, byte... added) {
        int rest = Math.min(bytes.length, at + removed);
        return ByteBuffer.allocate(at + added.length + bytes.length - rest)
                .put(bytes, 0, at)
                .put(added)
                .put(bytes, rest, bytes.length - rest)
                .array();
    }
}
