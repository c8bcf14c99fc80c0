package dev.leastwise.jdbc;

import dev.leastwise.driver.session.ConnectionConfig;
import dev.leastwise.driver.session.ConnectionUrl;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The driver for URLs of the form {@code jdbc:leastwise:<folder, file or Hadoop URI>[?key=value&...]}. It registers
 * itself with {@link DriverManager}.
 */
public final class LeastwiseDriver implements Driver {
    static {
        try {
            DriverManager.registerDriver(new LeastwiseDriver());
        } catch (SQLException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    /** Creates a driver, for a client that does not go through {@link DriverManager}. */
    public LeastwiseDriver() {}

    @Override
    public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
        return acceptsURL(url) ? JdbcConnection.open(url, info == null ? new Properties() : info) : null;
    }

    @Override
    public boolean acceptsURL(String url) throws SQLException {
        return ConnectionUrl.accepts(Errors.checkGiven("URL", url));
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(@Nullable String url, @Nullable Properties info) throws SQLException {
        // Clients ask while the user is still filling in the form, so the URL may be missing.
        String given = url != null && acceptsURL(url) ? url : ConnectionUrl.PREFIX;
        Map<String, String> values = Errors.guard(
                () -> ConnectionConfig.values(ConnectionUrl.parse(given), info == null ? new Properties() : info));
        List<DriverPropertyInfo> properties = new ArrayList<>();
        ConnectionConfig.keys().forEach((key, description) -> {
            DriverPropertyInfo property = new DriverPropertyInfo(key, values.get(key));
            property.description = description;
            if (key.equals(ConnectionConfig.STRICT)) {
                property.value = values.getOrDefault(key, "false");
                property.choices = new String[] {"false", "true"};
            }
            properties.add(property);
        });
        return properties.toArray(new DriverPropertyInfo[0]);
    }

    @Override
    public int getMajorVersion() {
        return Product.MAJOR_VERSION;
    }

    @Override
    public int getMinorVersion() {
        return Product.MINOR_VERSION;
    }

    /** Returns false, since compliance needs writes. */
    @Override
    public boolean jdbcCompliant() {
        return false;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw Errors.unsupported("logger");
    }
}
