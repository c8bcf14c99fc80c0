package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.PAIRS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Calls every method of JDBC, with arguments that mostly make no sense. */
class SurfaceTest extends FolderTest {
    private static final Set<String> ANSWERED_WHEN_CLOSED =
            Set.of("close", "isClosed", "isValid", "isWrapperFor", "beginRequest", "endRequest");

    /** Returns 1, false, "x" or null for each parameter. */
    static Object[] arguments(Method method) {
        Map<Class<?>, Object> samples = Map.of(
                int.class,
                1,
                long.class,
                1L,
                short.class,
                (short) 1,
                byte.class,
                (byte) 1,
                float.class,
                1f,
                double.class,
                1d,
                boolean.class,
                false,
                String.class,
                "x");
        return Arrays.stream(method.getParameterTypes()).map(samples::get).toArray();
    }

    private static List<Method> methods(Class<?> type) {
        return Arrays.stream(type.getMethods())
                .filter(method -> !Modifier.isStatic(method.getModifiers())
                        && !method.getName().equals("close"))
                .toList();
    }

    /** Returns the SQLState of the failure, or nothing. */
    private static Optional<String> call(Object target, Method method) throws IllegalAccessException {
        try {
            method.invoke(target, arguments(method));
            return Optional.empty();
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof SQLException failure && failure.getSQLState() != null) {
                return Optional.of(failure.getSQLState());
            }
            throw new AssertionError(method.toString(), e.getCause());
        }
    }

    private Map<Class<?>, Object> objects() throws SQLException {
        PreparedStatement prepared = connection.prepareStatement("SELECT ?");
        return Map.of(
                Connection.class,
                connection,
                Statement.class,
                statement,
                PreparedStatement.class,
                prepared,
                LeastwiseResultSet.class,
                connection.createStatement().executeQuery(PAIRS));
    }

    @Test
    void failsOnlyWithStatesThatKeepAPooledConnection() throws Exception {
        for (Map.Entry<Class<?>, Object> object : objects().entrySet()) {
            for (Method method : methods(object.getKey())) {
                if (object.getValue() instanceof ResultSet rows) {
                    assertTrue(rows.first());
                }
                String state = call(object.getValue(), method).orElse("00000");
                assertFalse(
                        state.startsWith("08") || state.startsWith("0A") || state.startsWith("XX"),
                        method + ": " + state);
            }
        }
    }

    @Test
    void failsOnceClosed() throws Exception {
        Map<Class<?>, Object> objects = objects();
        connection.close();
        for (Map.Entry<Class<?>, Object> object : objects.entrySet()) {
            for (Method method : methods(object.getKey())) {
                boolean quoting = method.getName().startsWith("enquote")
                        || method.getName().equals("isSimpleIdentifier");
                assertEquals(
                        quoting || ANSWERED_WHEN_CLOSED.contains(method.getName()),
                        call(object.getValue(), method).isEmpty(),
                        method.toString());
            }
        }
    }
}
