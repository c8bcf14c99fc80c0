package dev.leastwise.jdbc;

import dev.leastwise.driver.common.SqlState;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * A source of connections to one URL, which carries all the settings. It does not pool them. Connections are cheap, and
 * all those in a JVM share one cache.
 */
public final class LeastwiseDataSource implements DataSource {
    private volatile @Nullable String url;
    private volatile @Nullable PrintWriter logWriter;
    private volatile int loginTimeout;

    /** Creates a data source whose URL is yet to be set. */
    public LeastwiseDataSource() {}

    /** Returns the URL, or null if none has been set. */
    public @Nullable String getUrl() {
        return url;
    }

    /** Sets the URL, of the form {@code jdbc:leastwise:<folder, file or Hadoop URI>[?key=value&...]}. */
    public void setUrl(String url) {
        this.url = url;
    }

    @Override
    public Connection getConnection() throws SQLException {
        String current = url;
        if (current == null) {
            throw Errors.of(SqlState.CANNOT_CONNECT, "The data source has no URL. Call setUrl first.");
        }
        return JdbcConnection.open(current, new Properties());
    }

    /** Ignores the user and the password: files are read with the rights of the process. */
    @Override
    public Connection getConnection(@Nullable String user, @Nullable String password) throws SQLException {
        return getConnection();
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return logWriter;
    }

    @Override
    public void setLogWriter(@Nullable PrintWriter logWriter) {
        this.logWriter = logWriter;
    }

    @Override
    public int getLoginTimeout() {
        return loginTimeout;
    }

    @Override
    public void setLoginTimeout(int seconds) {
        loginTimeout = seconds;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw Errors.unsupported("logger");
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return SelfWrapper.unwrap(this, type);
    }

    @Override
    public boolean isWrapperFor(@Nullable Class<?> type) {
        return type != null && type.isInstance(this);
    }
}
