package dev.leastwise.benchmarks;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a benchmark works with: the data, which is generated once, a DuckDB connection and the scale. */
final class Lab implements AutoCloseable {
    /** With fewer workers, too few shifts hold a whole team. */
    private static final long SMALLEST = 3000;

    private static final Path SAMPLES = Path.of("..", "shared", "samples", "real");

    private final Path output;
    private final double scale;
    private final Connection duckdb = Sql.duckdb();
    private final List<Chart.Point> points = new ArrayList<>();

    /** Says that a benchmark's data is not on this machine. */
    static final class MissingData extends Exception {
        private static final long serialVersionUID = 1L;

        MissingData(Path file) {
            super("There is no " + file + ".");
        }
    }

    Lab(Path output, double scale) throws SQLException {
        this.output = output.toAbsolutePath();
        this.scale = scale;
    }

    /** What the benchmark adds to the chart. */
    List<Chart.Point> points() {
        return points;
    }

    /** Whether figures count. A smaller scale only shows that everything runs and agrees. */
    boolean isFullScale() {
        return scale == 1;
    }

    long scaled(long n) {
        return Math.max(SMALLEST, Math.round(n * scale));
    }

    String describe() throws SQLException {
        return String.format(
                Locale.ROOT,
                "Java %s, %d cores, a heap of %d MB; DuckDB %s with 2 threads%s.",
                Runtime.version(),
                Runtime.getRuntime().availableProcessors(),
                Runtime.getRuntime().maxMemory() >> 20,
                duckdb.getMetaData().getDatabaseProductVersion(),
                isFullScale() ? "" : "; scale " + scale + ", so no verdicts");
    }

    /** Returns where generated files are kept from run to run. */
    Path folder(String name) {
        return output.resolve("data").resolve(name);
    }

    Input workers(long n) throws IOException, SQLException {
        return data(Dataset.UNIFORM, n, Dataset.Format.PARQUET);
    }

    Input data(Dataset dataset, long fullN, Dataset.Format format) throws IOException, SQLException {
        long n = scaled(fullN);
        Path folder = folder((dataset + "-" + n + "-" + format).toLowerCase(Locale.ROOT));
        String extension = "." + format.name().toLowerCase(Locale.ROOT);
        List<Path> files = new ArrayList<>();
        for (Map.Entry<String, String> table : dataset.tables(n).entrySet()) {
            files.add(store(table.getValue(), folder.resolve(table.getKey() + extension)));
        }
        return new Input(n, files);
    }

    /** Writes the result of a DuckDB query, unless an earlier run has. */
    Path store(String query, Path file) throws IOException, SQLException {
        if (!Files.exists(file)) {
            Files.createDirectories(file.getParent());
            Path partial = output.resolve("partial-" + file.getFileName());
            Sql.execute(duckdb, "COPY (" + query + ") TO " + Sql.literal(partial));
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        }
        return file;
    }

    /** Returns files of a real data set, whose size is the lines of the first. */
    Input sample(String dataset, String... names) throws MissingData, IOException {
        List<Path> files = new ArrayList<>();
        for (String name : names) {
            Path file = SAMPLES.resolve(dataset).resolve(name);
            if (!Files.exists(file)) {
                throw new MissingData(file);
            }
            files.add(file.toRealPath());
        }
        return new Input(Files.readAllLines(files.get(0)).size() - 1, files);
    }

    /** Returns DuckDB, with a view of each of the files. */
    Connection duckdb(Input input) throws SQLException {
        for (Path file : input.files()) {
            Sql.execute(duckdb, Sql.viewOf(file));
        }
        return duckdb;
    }

    /** Links the files into a new folder, where no cache knows them. */
    Unseen unseen(Input input) throws IOException {
        Path folder = Files.createTempDirectory(output, "unseen");
        List<Path> files = new ArrayList<>();
        for (Path file : input.files()) {
            Path link = folder.resolve(file.getFileName());
            files.add(file.startsWith(output) ? Files.createLink(link, file) : Files.copy(file, link));
        }
        return new Unseen(new Input(input.n(), files));
    }

    record Unseen(Input input) implements Closeable {
        @Override
        public void close() throws IOException {
            for (Path file : input.files()) {
                Files.delete(file);
            }
            Files.delete(input.folder());
        }
    }

    @Override
    public void close() throws SQLException {
        duckdb.close();
    }
}
