package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.PAIRS;
import static dev.leastwise.jdbc.Fixtures.WORKERS;
import static dev.leastwise.jdbc.Fixtures.assertContains;
import static dev.leastwise.jdbc.Fixtures.assertState;
import static dev.leastwise.jdbc.Fixtures.count;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.session.ConnectionConfig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;

class DriverTest extends FolderTest {
    private final Driver driver = new LeastwiseDriver();

    @Test
    void registersItselfAndLeavesOtherUrlsAlone() throws SQLException {
        assertTrue(ServiceLoader.load(Driver.class).stream()
                .anyMatch(provider -> provider.type() == LeastwiseDriver.class));
        assertNull(driver.connect("jdbc:h2:mem:", null));
        assertContains(
                "Did you mean strict?",
                assertState("08001", () -> driver.connect(url + "?strickt=true", null))
                        .getMessage());
        assertContains(
                "nowhere",
                assertThrows(SQLException.class, () -> driver.connect(url + "/nowhere", null))
                        .getMessage());
    }

    @Test
    void reportsTheVersionOfTheBuild() throws Exception {
        assertContains(
                "<version>" + connection.getMetaData().getDriverVersion() + "</version>",
                Files.readString(Path.of("pom.xml")));
    }

    @Test
    void listsItsKeysWithTheirValues() throws SQLException {
        Map<String, String> values = new HashMap<>();
        for (DriverPropertyInfo property : driver.getPropertyInfo(url + "?seed=5", null)) {
            assertFalse(property.description.isEmpty());
            values.put(property.name, property.value);
        }
        assertEquals(ConnectionConfig.keys().keySet(), values.keySet());
        assertEquals("5", values.get("seed"));
        assertEquals("false", values.get("strict"));
        assertEquals(values.size(), driver.getPropertyInfo(null, null).length);
    }

    @Test
    void opensFoldersWithAwkwardNames() throws Exception {
        Path likeOptions = Files.createDirectory(folder.resolve("a?b=c"));
        Fixtures.folder(likeOptions);
        List<String> urls = new ArrayList<>(List.of("jdbc:leastwise:" + likeOptions.toUri()));
        for (String name : List.of("my data 100%", "a%20b", "why?")) {
            urls.add(Fixtures.folder(Files.createDirectory(folder.resolve(name))));
        }
        for (String awkward : urls) {
            LeastwiseDataSource source = new LeastwiseDataSource();
            source.setUrl(awkward + "?strict=true");
            try (Connection opened = source.getConnection("user", "password")) {
                assertEquals(WORKERS, count(opened.createStatement().executeQuery("SELECT COUNT(*) FROM workers")));
            }
        }
        assertState("08001", new LeastwiseDataSource()::getConnection);
    }

    @Test
    void passesCsvOverridesOn() throws Exception {
        try (Connection opened = DriverManager.getConnection(url + "?header=false")) {
            assertEquals(WORKERS + 1, count(opened.createStatement().executeQuery("SELECT COUNT(*) FROM workers")));
        }
    }

    @Test
    void acceptsTransactionCalls() throws SQLException {
        connection.setReadOnly(false);
        connection.setAutoCommit(false);
        connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
        ResultSet rows = statement.executeQuery(PAIRS);
        connection.rollback(connection.setSavepoint("here"));
        connection.commit();
        connection.rollback();
        assertTrue(rows.next());
        assertTrue(connection.isReadOnly());
        assertFalse(connection.getAutoCommit());
        assertEquals(Connection.TRANSACTION_SERIALIZABLE, connection.getTransactionIsolation());
    }

    @Test
    void grantsTheNearestKindOfResultSet() throws SQLException {
        ResultSet rows = connection
                .createStatement(ResultSet.TYPE_SCROLL_SENSITIVE, ResultSet.CONCUR_UPDATABLE)
                .executeQuery(PAIRS);
        assertEquals(ResultSet.TYPE_SCROLL_INSENSITIVE, rows.getType());
        assertEquals(ResultSet.CONCUR_READ_ONLY, rows.getConcurrency());
        assertContains("read-only", connection.getWarnings().getMessage());
        connection.clearWarnings();
        assertNull(connection.getWarnings());
    }
}
