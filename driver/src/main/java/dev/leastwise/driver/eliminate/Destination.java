package dev.leastwise.driver.eliminate;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.format.parquet.write.ParquetWriter;
import dev.leastwise.engine.Budget;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folder that is written to. Closing it removes all that was made here, unless that is to be kept. */
final class Destination implements AutoCloseable {
    private final Path folder;

    /** The files and folders that were made, the latest first. */
    private final Deque<Path> made = new ArrayDeque<>();

    private Destination(Path folder) {
        this.folder = folder;
    }

    /** Makes the folder, or checks that it is empty, so that a wrong path fails before the work does. */
    static Destination open(Path folder) {
        Destination destination = new Destination(folder);
        try {
            destination.make(folder.toAbsolutePath());
            if (!isEmpty(folder)) {
                throw cannotWrite(folder, "it is not empty, and nothing is ever overwritten. Name a new folder", null);
            }
            return destination;
        } catch (IOException e) {
            destination.close();
            throw cannotWrite(folder, FileFailures.reason(e), e);
        }
    }

    private static boolean isEmpty(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.findAny().isEmpty();
        }
    }

    private void make(Path path) throws IOException {
        Path parent = path.getParent();
        if (parent != null && !Files.isDirectory(path)) {
            make(parent);
            if (Files.exists(path) && !Files.isDirectory(path)) {
                throw new IOException("a file stands where a folder is needed");
            }
            if (!Files.exists(path)) {
                made.push(Files.createDirectory(path));
            }
        }
    }

    static String fileOf(String table) {
        return table + ".parquet";
    }

    void writeTable(String table, Map<String, Column> columns, Budget budget) {
        Path file = folder.resolve(fileOf(table));
        ParquetWriter.write(file, List.copyOf(columns.keySet()), List.copyOf(columns.values()), budget);
        made.push(file);
    }

    void writeText(String name, String text) {
        Path file = folder.resolve(name);
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
            made.push(file);
            out.write(text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw cannotWrite(file, FileFailures.reason(e), e);
        }
    }

    void keep() {
        made.clear();
    }

    @Override
    public void close() {
        while (!made.isEmpty()) {
            try {
                Files.deleteIfExists(made.pop());
            } catch (IOException ignored) {
                // The failure that led here is the one to report, and the other files can still go.
            }
        }
    }

    private static Failure cannotWrite(Path path, String reason, @Nullable IOException cause) {
        return new Failure(SqlState.UNREADABLE_FILE, "Cannot write to " + path + ": " + reason + ".", cause);
    }
}
