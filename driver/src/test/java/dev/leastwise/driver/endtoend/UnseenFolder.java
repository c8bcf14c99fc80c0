package dev.leastwise.driver.endtoend;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/** Gives files a new place, where no cache knows them. */
final class UnseenFolder {
    private UnseenFolder() {}

    /** Returns the URL of a new folder beside {@code folder}, with links to all its files. */
    static String url(Path folder) throws IOException {
        Path copy = Files.createTempDirectory(folder.getParent(), "unseen");
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path link = copy.resolve(folder.relativize(file));
                Files.createDirectories(link.getParent());
                Files.createLink(link, file);
            }
        }
        return "jdbc:leastwise:" + copy;
    }

    static List<List<String>> firstRun(Path folder, String options, String sql) throws IOException, SQLException {
        try (Connection connection = DriverManager.getConnection(url(folder) + options)) {
            return Oracle.rows(connection, sql);
        }
    }
}
