package dev.leastwise.driver.endtoend.wide;

import dev.leastwise.driver.endtoend.wide.Term.Fact;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** Small tables of one shape, full of ties and NULLs. Fractions are quarters, so that sums are exact in any order. */
final class RandomTables {
    static final List<String> FILLED = List.of("a", "b", "c");
    static final String EMPTY = "e";

    static final List<Term> COLUMNS = List.of(
            new Term("id", Type.INTEGER, Fact.POSITIVE),
            new Term("k", Type.INTEGER),
            new Term("j", Type.INTEGER),
            new Term("s", Type.INTEGER),
            new Term("x", Type.INTEGER),
            new Term("m", Type.DECIMAL),
            new Term("y", Type.DOUBLE),
            new Term("f", Type.DOUBLE, Fact.NEGATIVE_ZERO),
            new Term("w", Type.TEXT),
            new Term("n", Type.TEXT),
            new Term("d", Type.DATE),
            new Term("ts", Type.TIMESTAMP),
            new Term("tz", Type.TIMESTAMPTZ),
            new Term("ok", Type.BOOLEAN));

    private static final String ROWS = """
            SELECT (i + 1)::INTEGER AS id,
                nullif((i + $) % 5, 4)::INTEGER AS k,
                nullif((2 * i + i // 3) % 5, 4)::BIGINT AS j,
                (hash(i, $, 2) % 3)::SMALLINT AS s,
                (nullif(hash(i, $, 3) % 6, 5)::INTEGER - 1)::TINYINT AS x,
                (nullif(hash(i, $, 4) % 7, 6)::INTEGER * 0.75 - 1.5)::DECIMAL(6, 2) AS m,
                nullif(hash(i, $, 5) % 7, 6)::DOUBLE / 2 AS y,
                ['-0.0', '2', '-0.0', '0.5', '-1', NULL][1 + (i + $) % 6]::DOUBLE AS f,
                ['a', 'b', 'é', 'ab', NULL][1 + (hash(i, $, 6) % 5)::INTEGER] AS w,
                CASE WHEN k = 0 THEN 'zero' ELSE k::VARCHAR END AS n,
                DATE '2024-02-28' + nullif(hash(i, $, 7) % 4, 3)::INTEGER AS d,
                TIMESTAMP '2024-02-28 18:00:00' + INTERVAL (6 * nullif(hash(i, $, 8) % 6, 5)::INTEGER) HOUR AS ts,
                TIMESTAMPTZ '2024-02-28 18:00:00+00' + INTERVAL (6 * nullif(hash(i, $, 9) % 6, 5)::INTEGER) HOUR AS tz,
                nullif(hash(i, $, 10) % 3, 2) = 1 AS ok
            FROM range($) g(i)""";

    private RandomTables() {}

    /** Writes the files, and has DuckDB read them back, so that both start from the same types. */
    static void create(Connection duck, Path folder) throws SQLException {
        create(duck, folder.resolve("a.parquet"), 9);
        create(duck, folder.resolve("b.parquet"), 7);
        create(duck, folder.resolve("c.csv"), 8);
        create(duck, folder.resolve("e.parquet"), 0);
    }

    private static void create(Connection duck, Path file, int rows) throws SQLException {
        String name = file.getFileName().toString().substring(0, 1);
        try (Statement statement = duck.createStatement()) {
            statement.execute("COPY (" + ROWS.replace("$", Integer.toString(rows)) + ") TO '" + file + "'");
            statement.execute("CREATE TABLE " + name + " AS FROM '" + file + "'");
        }
    }

    static boolean holds(Term column) {
        return COLUMNS.stream().anyMatch(own -> column.sql().endsWith("." + own.sql()));
    }

    /** The column {@code n} holds the digits of {@code k}, but a word where that is zero. */
    static boolean spells(Term text, Term number) {
        return number.isColumn()
                && number.sql().endsWith(".k")
                && text.sql().equals(number.sql().replace(".k", ".n"));
    }
}
