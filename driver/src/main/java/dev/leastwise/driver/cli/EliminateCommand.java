package dev.leastwise.driver.cli;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.eliminate.Export;
import dev.leastwise.driver.session.ConnectionConfig;
import dev.leastwise.driver.session.Control;
import dev.leastwise.driver.session.Session;
import dev.leastwise.driver.sql.binder.ParsedSql;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Properties;

/** {@code leastwise eliminate}: writes a query as Parquet relations and plain joins, and lists what it wrote. */
final class EliminateCommand {
    static final String NAME = "eliminate";

    private static final String OUT = "--out";

    private final String url;
    private final String sql;
    private final Path folder;
    private final Console console;

    private EliminateCommand(String url, String sql, Path folder, Console console) {
        this.url = url;
        this.sql = sql;
        this.folder = folder;
        this.console = console;
    }

    static EliminateCommand parse(List<String> words, Console console) throws UsageException, IOException {
        CommandLine arguments = CommandLine.parse(words, List.of(Request.FILE_OPTION, OUT), List.of());
        Request request = Request.of(arguments, console);
        String sql = request.sql();
        String out = arguments.options().getOrDefault(OUT, "");
        if (sql == null || out.isEmpty()) {
            throw new UsageException("eliminate needs a query, and --out with a new or empty folder.");
        }
        if (out.contains("://")) {
            throw new UsageException("--out takes a local folder. Copy it to " + out + " afterwards.");
        }
        try {
            return new EliminateCommand(request.url(), sql, Path.of(out), console);
        } catch (InvalidPathException e) {
            throw new UsageException("--out is not a path: " + e.getReason() + ".");
        }
    }

    int run() {
        Session.Exported exported;
        try (Session session =
                Session.open(ConnectionConfig.parse(url, new Properties()).settings())) {
            exported = session.eliminate(ParsedSql.parse(sql), folder, new Control(0, console.progress()));
        } catch (Failure failure) {
            console.report("error", failure.getMessage());
            return Main.FAILURE;
        } catch (OutOfMemoryError e) {
            console.report("error", "The relations do not fit in the Java heap. Give the JVM more with -Xmx.");
            return Main.FAILURE;
        }
        exported.warnings().forEach(warning -> console.report("warning", warning));
        for (Export.Written relation : exported.relations()) {
            console.print(String.format(
                    Locale.ROOT,
                    "%-20s %,13d tuples from %s\n",
                    relation.file(),
                    relation.tuples(),
                    TerminalText.escape(relation.table())));
        }
        console.print(
                "Wrote " + TerminalText.escape(folder.resolve(Export.SQL_FILE).toString()) + "\n");
        return Main.SUCCESS;
    }
}
