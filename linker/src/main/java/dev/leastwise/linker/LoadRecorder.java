package dev.leastwise.linker;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.ServiceLoader;

/** Lists the project's classes that a query loads once its connection is open, in order, for the driver to preload. */
public final class LoadRecorder extends URLClassLoader {
    private final List<String> loaded = Collections.synchronizedList(new ArrayList<>());

    private LoadRecorder(URL[] classPath) {
        super(classPath, ClassLoader.getPlatformClassLoader());
    }

    /** Takes the file to write, a JDBC URL and a query. The driver is on the class path of the context class loader. */
    public static void main(String[] args) throws IOException, SQLException {
        Path list = Path.of(args[0]);
        Files.deleteIfExists(list);
        try (LoadRecorder recorder =
                new LoadRecorder(((URLClassLoader) Thread.currentThread().getContextClassLoader()).getURLs())) {
            recorder.run(args[1], args[2]);
            Files.createDirectories(list.getParent());
            Files.writeString(list, String.join("\n", recorder.loaded));
        }
    }

    private void run(String url, String sql) throws SQLException {
        Driver driver = ServiceLoader.load(Driver.class, this).findFirst().orElseThrow();
        try (Connection connection = driver.connect(url, new Properties());
                Statement statement = connection.createStatement()) {
            loaded.clear();
            try (ResultSet rows = statement.executeQuery(sql)) {
                while (rows.next()) {
                    rows.getObject(1);
                }
            }
        }
    }

    /** Leaves out the parser, which is needed at once, and the libraries, which have other names in the single jar. */
    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        if (name.startsWith("dev.leastwise.") && !name.contains(".sql.parser.")) {
            loaded.add(name);
        }
        return super.findClass(name);
    }
}
