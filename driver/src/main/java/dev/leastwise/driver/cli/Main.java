package dev.leastwise.driver.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.List;

/** The entry point of the {@code leastwise} command. */
public final class Main {
    static final int SUCCESS = 0;
    static final int FAILURE = 1;
    static final int MISUSE = 2;

    private static final String HELP = """
            Usage: leastwise <folder> ["<sql>" | -f <file.sql>] [options]
                   leastwise eliminate <folder> ("<sql>" | -f <file.sql>) --out <dir>

            Runs SQL over a folder of CSV and Parquet files. With no query, lists the
            tables and their columns. The folder may end in ?key=value&key=value, as the
            JDBC URL does.

              -f <file>        read the query from a file, or from standard input with -
              --format table   a first page and the exact row count (the default)
              --format csv     every row, with a header
              --format json    every row, as an array of objects
              --raw            in CSV, leave text that a spreadsheet would run as it is
              --chart          draw the last column as bars
              -h, --help       show this help
              --version        show the version

            eliminate restates a join under a comparison, such as a.x <= LEAST(b.y, c.z), as
            Parquet files and one statement of plain equi-joins, for another engine to run.

              --out <dir>      the folder to write, which must be new or empty

            Example:
              leastwise test-data/csv "SELECT role, COUNT(*) FROM workers GROUP BY role" --chart
            """;

    private Main() {}

    public static void main(String[] args) {
        System.exit(run(List.of(args), Console.ofProcess()));
    }

    /** Runs one command line and returns its exit code. */
    static int run(List<String> words, Console console) {
        try {
            int status = dispatch(words, console);
            console.flush();
            return status;
        } catch (UsageException e) {
            console.report("error", e.getMessage() + " See leastwise --help.");
            return MISUSE;
        } catch (SQLException | IOException e) {
            console.report("error", e.getMessage());
            return FAILURE;
        } catch (UncheckedIOException e) {
            if (console.output() == Console.Device.PIPE) {
                return SUCCESS; // The reader has all that it wants, as with `| head`.
            }
            console.report("error", e.getMessage());
            return FAILURE;
        }
    }

    /** Chooses the command. Each one parses its own words with {@link CommandLine}. */
    private static int dispatch(List<String> words, Console console) throws UsageException, SQLException, IOException {
        if (words.contains("--help") || words.contains("-h")) {
            console.print(HELP);
            return SUCCESS;
        }
        if (words.contains("--version")) {
            console.print("leastwise " + Request.driverVersion() + "\n");
            return SUCCESS;
        }
        if (!words.isEmpty() && words.get(0).equals(EliminateCommand.NAME)) {
            return EliminateCommand.parse(words.subList(1, words.size()), console)
                    .run();
        }
        return QueryCommand.parse(words, console).run();
    }
}
