package dev.leastwise.jdbc;

import dev.leastwise.driver.common.SqlState;
import java.sql.SQLException;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/** A JDBC object that wraps nothing, and so unwraps only to itself. */
abstract class SelfWrapper implements Wrapper {
    @Override
    public final <T> T unwrap(Class<T> type) throws SQLException {
        return unwrap(this, type);
    }

    static <T> T unwrap(Wrapper wrapper, Class<T> type) throws SQLException {
        if (!wrapper.isWrapperFor(type)) {
            throw Errors.of(SqlState.BAD_ARGUMENT, "This object does not wrap a " + type + ".");
        }
        return type.cast(wrapper);
    }

    @Override
    public final boolean isWrapperFor(@Nullable Class<?> type) {
        return type != null && type.isInstance(this);
    }
}
