package dev.leastwise.conformance;

import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The 22 queries of TPC-H, with the data and the texts of Trino's generator. */
class TpchTest {
    private static final double SCALE = 0.1;
    private static Twins twins;

    @BeforeAll
    static void generate() throws SQLException, IOException {
        twins = new Twins(Path.of("target", "tpch-" + SCALE).toAbsolutePath());
        for (TpchTable<?> table : TpchTable.getTables()) {
            Map<String, String> columns = new LinkedHashMap<>();
            table.getColumns().forEach(column -> columns.put(column.getColumnName(), typeOf(column)));
            twins.load(
                    table.getTableName(),
                    columns,
                    Stream.of(table)
                            .flatMap(each -> StreamSupport.stream(
                                    each.createGenerator(SCALE, 1, 1).spliterator(), false))
                            .map(TpchEntity::toLine));
        }
    }

    private static String typeOf(TpchColumn<?> column) {
        return switch (column.getType().getBase()) {
            case IDENTIFIER -> "BIGINT";
            case DOUBLE -> "DECIMAL(15,2)";
            case INTEGER, DATE, VARCHAR -> column.getType().getBase().name();
        };
    }

    @AfterAll
    static void close() throws SQLException {
        twins.close();
    }

    static IntStream numbers() {
        return IntStream.rangeClosed(1, 22);
    }

    @ParameterizedTest(name = "q{0}")
    @MethodSource("numbers")
    void equalsDuckDb(int number) throws SQLException, IOException {
        // One query makes a view first, which a read-only driver takes as a WITH.
        twins.assertSame(Twins.resource("io/trino/tpch/queries/q" + number + ".sql")
                .replaceFirst("(?s)CREATE OR REPLACE VIEW (\\w+) AS(.*?);", "WITH $1 AS ($2)")
                .replace(";", ""));
    }
}
