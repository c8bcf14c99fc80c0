package dev.leastwise.driver.endtoend;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;

/** The programs that {@link OtherJvmsIT} runs in JVMs of their own. Each prints its result, or fails. */
final class ChildPrograms {
    private static final String SQL =
            "SELECT LEAST(a.reliability, b.reliability), a.name FROM t a JOIN t b USING (shift) WHERE a.id < 50 ORDER BY 1 LIMIT 9";

    private ChildPrograms() {}

    public static void main(String[] args) throws IOException, SQLException {
        Path folder = Path.of(args[1]);
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + folder)) {
            if (args[0].equals("mutate")) {
                mutate(connection, folder);
            } else {
                for (String sql : List.of(args).subList(2, args.length)) {
                    System.out.println(digest(connection, sql));
                }
            }
        }
    }

    /** Returns the number of rows, and a hash of every cell in order. */
    private static String digest(Connection connection, String sql) throws SQLException {
        long rows = 0;
        long hash = 0;
        try (Statement statement = connection.createStatement()) {
            statement.setQueryTimeout(60);
            ResultSet result = statement.executeQuery(sql);
            for (; result.next(); rows++) {
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    hash = 31 * hash + Objects.hashCode(result.getString(column));
                }
            }
        }
        return rows + " " + hash;
    }

    private static void mutate(Connection connection, Path folder) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        int answered = 0;
        int refused = 0;
        for (int round = 0; round < 450; round++) {
            String extension = round % 2 == 0 ? "csv" : "parquet";
            byte[] file = Files.readAllBytes(Path.of("../test-data", extension, "workers." + extension));
            boolean ofSql = round % 3 == 0;
            Path written = Files.write(folder.resolve("t." + extension), ofSql ? file : damaged(file, random));
            String sql = ofSql
                    ? new String(damaged(SQL.getBytes(StandardCharsets.UTF_8), random), StandardCharsets.UTF_8)
                    : random.nextBoolean() ? SQL : "SELECT * FROM t";
            try {
                digest(connection, sql);
                answered++;
            } catch (SQLException e) {
                if (Set.of("XX000", "HYT00").contains(e.getSQLState())) {
                    throw new AssertionError("Round " + round + " hung or failed inside the driver: " + sql, e);
                }
                refused++;
            }
            Files.delete(written);
        }
        System.out.println(answered + " " + refused);
    }

    /** Overwrites a few bytes, half of the time near the end, where Parquet has its sizes, and may cut the end off. */
    private static byte[] damaged(byte[] original, SplittableRandom random) {
        byte[] bytes = original.clone();
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int reach = random.nextBoolean() ? bytes.length : Math.min(bytes.length, 700);
            bytes[bytes.length - 1 - random.nextInt(reach)] =
                    random.nextBoolean() ? (byte) random.nextInt() : bytes[random.nextInt(bytes.length)];
        }
        return random.nextInt(8) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
    }
}
