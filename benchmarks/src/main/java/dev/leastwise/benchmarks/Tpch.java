package dev.leastwise.benchmarks;

import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** TPC-H in Parquet files that DuckDB writes, with the data and the query texts of Trino's generator. */
final class Tpch {
    static final int QUERIES = 22;

    private static final long LINE_ITEMS = 6_000_000;

    private Tpch() {}

    static Figures query(Lab lab, int number) throws Exception {
        return PlainQueries.race(lab, data(lab), text(number));
    }

    /** One query makes a view first, which a read-only driver takes as a WITH. */
    private static String text(int number) throws IOException {
        try (InputStream in = TpchTable.class.getResourceAsStream("queries/q" + number + ".sql")) {
            return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8)
                    .replaceFirst("(?s)CREATE OR REPLACE VIEW (\\w+) AS(.*?);", "WITH $1 AS ($2)")
                    .replace(";", "");
        }
    }

    private static Input data(Lab lab) throws IOException, SQLException {
        long n = lab.scaled(LINE_ITEMS);
        Path folder = Files.createDirectories(lab.folder("tpch-" + n));
        List<Path> files = new ArrayList<>();
        for (TpchTable<?> table : TpchTable.getTables()) {
            Path file = folder.resolve(table.getTableName() + ".parquet");
            if (!Files.exists(file)) {
                generate(lab, table, (double) n / LINE_ITEMS, file);
            }
            files.add(file);
        }
        return new Input(n, files);
    }

    private static void generate(Lab lab, TpchTable<?> table, double scale, Path file)
            throws IOException, SQLException {
        Path lines = file.resolveSibling("_lines");
        try (Writer out = Files.newBufferedWriter(lines)) {
            for (TpchEntity row : table.createGenerator(scale, 1, 1)) {
                out.append(row.toLine()).append('\n');
            }
        }
        String types = table.getColumns().stream()
                .map(column -> column.getColumnName() + ": '" + typeOf(column) + "'")
                .collect(Collectors.joining(", "));
        // Each line ends with a bar, and so with one more cell.
        lab.store(
                "SELECT * EXCLUDE (rest) FROM read_csv(" + Sql.literal(lines) + ", delim = '|', quote = '',"
                        + " header = false, auto_detect = false, columns = {" + types + ", rest: 'VARCHAR'})",
                file);
        Files.delete(lines);
    }

    private static String typeOf(TpchColumn<?> column) {
        return switch (column.getType().getBase()) {
            case IDENTIFIER -> "BIGINT";
            case DOUBLE -> "DECIMAL(15,2)";
            case INTEGER, DATE, VARCHAR -> column.getType().getBase().name();
        };
    }
}
