package dev.leastwise.driver.cli;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;

/** The tables of a folder with their columns. */
final class TableList {
    private static final List<TextRows.Heading> HEADINGS = List.of(
            new TextRows.Heading("table", TextRows.Kind.TEXT),
            new TextRows.Heading("column", TextRows.Kind.TEXT),
            new TextRows.Heading("type", TextRows.Kind.TEXT));

    private final List<Entry> entries = new ArrayList<>();
    private boolean complete = true;

    private record Entry(String table, String column, String type) {}

    private TableList() {}

    /** Reports each table that cannot be read, and goes on with the others. */
    static TableList read(Connection connection, Console console) throws SQLException {
        TableList list = new TableList();
        try (ResultSet tables = connection.getMetaData().getTables(null, null, "%", null)) {
            while (tables.next()) {
                String table = tables.getString("TABLE_NAME");
                try {
                    list.add(table, connection, console);
                } catch (SQLException e) {
                    list.complete = false;
                    console.report("error", "Table " + table + " is unreadable. " + e.getMessage());
                }
            }
        }
        if (list.complete && list.entries.isEmpty()) {
            console.report("note", "The folder holds no CSV or Parquet files.");
        }
        return list;
    }

    private void add(String table, Connection connection, Console console) throws SQLException {
        String sql = "SELECT * FROM \"" + table.replace("\"", "\"\"") + "\" LIMIT 0";
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            ResultSetMetaData columns = result.getMetaData();
            for (int column = 1; column <= columns.getColumnCount(); column++) {
                entries.add(new Entry(table, columns.getColumnLabel(column), typeOf(columns, column)));
            }
            console.warn(statement.getWarnings());
        }
    }

    private static String typeOf(ResultSetMetaData columns, int column) throws SQLException {
        return columns.getColumnType(column) == Types.DECIMAL
                ? "DECIMAL(" + columns.getPrecision(column) + "," + columns.getScale(column) + ")"
                : columns.getColumnTypeName(column);
    }

    boolean isComplete() {
        return complete;
    }

    /** Prints a block for each table. */
    void print(Console console) {
        int width = 0;
        for (Entry entry : entries) {
            width = Math.max(width, TerminalText.width(shown(entry.column())));
        }
        String table = null;
        for (Entry entry : entries) {
            if (!entry.table().equals(table)) {
                console.print((table == null ? "" : "\n") + TerminalText.escape(entry.table()) + "\n");
                table = entry.table();
            }
            String column = shown(entry.column());
            console.print("  " + column + " ".repeat(width - TerminalText.width(column) + 2) + entry.type() + "\n");
        }
    }

    private static String shown(String column) {
        return TerminalText.fit(column, TableFormat.CELL_WIDTH);
    }

    /** Returns a row for each column, for the export formats. */
    TextRows rows() {
        return new ListRows(
                HEADINGS,
                entries.stream()
                        .map(entry -> List.of(entry.table(), entry.column(), entry.type()))
                        .toList());
    }
}
