package dev.leastwise.driver.catalog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import dev.leastwise.driver.format.parquet.write.ParquetWriter;
import dev.leastwise.driver.type.SqlType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.io.TempDir;

/** A temporary folder to put tables in. */
abstract class FolderFixture {
    @TempDir
    Path root;

    /** Writes a text file, with / for each line break. */
    Path write(String name, String lines) {
        try {
            return Files.writeString(place(name), lines.replace('/', '\n') + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes a Parquet file of one row, from each column's name, type and value in stored form. */
    Path parquet(String name, Object... columns) {
        List<String> names = new ArrayList<>();
        List<Column> values = new ArrayList<>();
        for (int i = 0; i < columns.length; i += 3) {
            names.add((String) columns[i]);
            values.add(Columns.constant((SqlType) columns[i + 1], columns[i + 2], 1, Work.UNLIMITED));
        }
        ParquetWriter.write(place(name), names, values, Work.UNLIMITED);
        return root.resolve(name);
    }

    Path place(String name) {
        try {
            Files.createDirectories(root.resolve(name).getParent());
            return root.resolve(name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Catalog catalog() {
        return open(root);
    }

    static Catalog open(Object location) {
        return Catalog.open(location.toString(), CsvOptions.NONE);
    }

    Table table(String name) {
        return catalog().table(name).table();
    }

    static String rows(Catalog catalog, String name) {
        return TableRows.text(catalog.table(name).table());
    }

    /** Runs a statement through JDBC, and returns its rows as in "1|a; 2|null", followed by any warnings. */
    static String query(Object url, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + url)) {
            return query(connection, sql);
        }
    }

    static String query(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            StringJoiner rows = new StringJoiner("; ");
            while (result.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(result.getString(column));
                }
                rows.add(row.toString());
            }
            for (SQLWarning warning = result.getWarnings(); warning != null; warning = warning.getNextWarning()) {
                rows.add(warning.getMessage());
            }
            return rows.toString();
        }
    }

    /** Asserts that a statement fails with a state and with each of some words in its message. */
    static void assertRefused(SqlState state, Object url, String sql, String... words) {
        SQLException failure = assertThrows(SQLException.class, () -> query(url, sql));
        assertEquals(state.code(), failure.getSQLState(), failure.getMessage());
        for (String word : words) {
            assertTrue(failure.getMessage().contains(word), failure.getMessage());
        }
    }
}
