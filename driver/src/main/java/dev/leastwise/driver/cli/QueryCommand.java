package dev.leastwise.driver.cli;

import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;

/** The main command: prints the result of a query, or with no query the tables of the folder. */
final class QueryCommand {
    private static final String FORMAT = "--format";
    private static final String RAW = "--raw";
    private static final String CHART = "--chart";

    private final Request request;
    private final Format format;
    private final Console console;

    private QueryCommand(Request request, Format format, Console console) {
        this.request = request;
        this.format = format;
        this.console = console;
    }

    static QueryCommand parse(List<String> words, Console console) throws UsageException, IOException {
        CommandLine arguments = CommandLine.parse(words, List.of(Request.FILE_OPTION, FORMAT), List.of(RAW, CHART));
        Format format = format(arguments, console);
        Request request = Request.of(arguments, console);
        if (arguments.has(CHART) && request.sql() == null) {
            throw new UsageException("--chart needs a query.");
        }
        return new QueryCommand(request, format, console);
    }

    private static Format format(CommandLine arguments, Console console) throws UsageException {
        String name = arguments.options().getOrDefault(FORMAT, "table");
        Format format = switch (name.toLowerCase(Locale.ROOT)) {
            case "table" -> new TableFormat(console, arguments.has(CHART));
            case "csv" -> new CsvFormat(console, arguments.has(RAW));
            case "json" -> new JsonFormat(console);
            default -> throw new UsageException("The format is table, csv or json, not " + name + ".");
        };
        if (arguments.has(CHART) && !(format instanceof TableFormat)) {
            throw new UsageException("--chart goes with the table format only.");
        }
        if (arguments.has(RAW) && !(format instanceof CsvFormat)) {
            throw new UsageException("--raw goes with --format csv only.");
        }
        return format;
    }

    int run() throws SQLException, UsageException {
        try (Connection connection = request.connect(console)) {
            console.warn(connection.getWarnings());
            String sql = request.sql();
            return sql == null ? listTables(connection) : query(connection, sql);
        }
    }

    private int query(Connection connection, String sql) throws SQLException, UsageException {
        try (Statement statement = connection.createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
                ResultSet result = statement.executeQuery(sql)) {
            // A warning about the cost comes before the wait; a streamed file adds more as it is read.
            console.warn(statement.getWarnings());
            format.write(new ResultRows(result));
            console.flush();
            console.warn(statement.getWarnings());
        }
        return Main.SUCCESS;
    }

    private int listTables(Connection connection) throws SQLException, UsageException {
        TableList tables = TableList.read(connection, console);
        if (format instanceof TableFormat) {
            tables.print(console);
        } else {
            format.write(tables.rows());
        }
        return tables.isComplete() ? Main.SUCCESS : Main.FAILURE;
    }
}
