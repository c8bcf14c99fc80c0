package dev.leastwise.jdbc;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a connection to its own copy of the folder that {@link Fixtures#folder} writes. */
abstract class FolderTest {
    @TempDir
    Path folder;

    String url;
    Connection connection;
    Statement statement;

    @BeforeEach
    void connect() throws IOException, SQLException {
        url = Fixtures.folder(folder);
        connection = DriverManager.getConnection(url);
        statement = connection.createStatement();
    }

    @AfterEach
    void disconnect() throws SQLException {
        connection.close();
    }
}
