package dev.leastwise.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.trino.tpcds.Results;
import io.trino.tpcds.Session;
import io.trino.tpcds.Table;
import io.trino.tpcds.column.Column;
import io.trino.tpcds.column.ColumnType;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The 103 queries of TPC-DS, with the data of Trino's generator and the texts of Spark's tests. */
class TpcdsTest {
    private static final double SCALE = 0.1;
    private static Twins twins;

    @BeforeAll
    static void generate() throws SQLException, IOException {
        twins = new Twins(Path.of("target", "tpcds-" + SCALE).toAbsolutePath());
        for (Table table : Table.getBaseTables()) {
            Map<String, String> columns = new LinkedHashMap<>();
            for (Column column : table.getColumns()) {
                columns.put(column.getName(), typeOf(column.getType()));
            }
            Session session = Session.getDefaultSession().withScale(SCALE).withTable(table);
            twins.load(
                    table.getName(),
                    columns,
                    Stream.of(table)
                            .flatMap(each -> StreamSupport.stream(
                                    Results.constructResults(each, session).spliterator(), false))
                            .map(rows -> rows.get(0).stream()
                                    .map(cell -> Objects.toString(cell, "") + "|")
                                    .collect(Collectors.joining())));
        }
    }

    private static String typeOf(ColumnType type) {
        return switch (type.getBase()) {
            case IDENTIFIER -> "BIGINT";
            case DECIMAL ->
                "DECIMAL(" + type.getPrecision().orElseThrow() + ","
                        + type.getScale().orElseThrow() + ")";
            case CHAR, VARCHAR, TIME -> "VARCHAR";
            case INTEGER, DATE -> type.getBase().name();
        };
    }

    @AfterAll
    static void close() throws SQLException {
        twins.close();
    }

    static List<String> names() throws IOException {
        List<String> names = new ArrayList<>();
        for (int number = 1; number <= 99; number++) {
            names.addAll(
                    text("q" + number) != null
                            ? List.of("q" + number)
                            : List.of("q" + number + "a", "q" + number + "b"));
        }
        assertEquals(103, names.size());
        return names.stream()
                .filter(name -> name.matches(System.getProperty("query", ".*")))
                .toList();
    }

    private static String text(String name) throws IOException {
        return Twins.resource("tpcds/" + name + ".sql");
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("names")
    void equalsDuckDb(String name) throws SQLException, IOException {
        // DuckDB takes neither Spark's quotes nor these words as bare names.
        String sql =
                text(name).replace('`', '"').replaceAll("(?i)(?<![\\w\"'])(returns|at|year)(?![\\w\"'(])", "\"$1\"");
        // The generator follows a later edition, which renamed this column.
        twins.assertSame(sql.replaceAll("c_last_review_date\\b", "c_last_review_date_sk"));
    }
}
