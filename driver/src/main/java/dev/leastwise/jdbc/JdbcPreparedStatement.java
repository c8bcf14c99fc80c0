package dev.leastwise.jdbc;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.session.Control;
import dev.leastwise.driver.session.Session;
import dev.leastwise.driver.sql.binder.ParsedSql;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.NClob;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A statement that is parsed once. Its names are resolved at each execution, against the files as they are then. */
final class JdbcPreparedStatement extends JdbcStatement implements PreparedStatement {
    private final ParsedSql sql;
    private final @Nullable Argument[] arguments;

    JdbcPreparedStatement(JdbcConnection connection, int resultSetType, ParsedSql sql) {
        super(connection, resultSetType, true);
        this.sql = sql;
        this.arguments = new Argument[sql.parameterCount()];
    }

    @Override
    public ResultSet executeQuery() throws SQLException {
        return run(control -> connection.session().execute(sql, literals(control), control));
    }

    @Override
    public ResultSet executeQuery(String other) throws SQLException {
        throw Errors.of(
                SqlState.REFUSED,
                "A PreparedStatement runs only its own SQL. Call it without an argument, or use a Statement.");
    }

    private List<Expr.Literal> literals(Control control) {
        List<Expr.Literal> literals = new ArrayList<>(arguments.length);
        List<Argument> given = new ArrayList<>();
        for (int i = 0; i < arguments.length; i++) {
            Argument argument = arguments[i];
            if (argument == null) {
                throw new Failure(
                        SqlState.WRONG_PARAMETERS,
                        "Parameter " + (i + 1) + " has no value. Set it, with setNull if it is NULL.");
            }
            given.add(argument);
            literals.add(argument.dependsOnZone() ? Expr.Literal.NULL : argument.value());
        }
        if (given.stream().anyMatch(Argument::dependsOnZone)) {
            Set<Integer> zoned = connection.session().zonedParameters(sql, literals, control);
            for (int i = 0; i < given.size(); i++) {
                if (given.get(i).dependsOnZone()) {
                    literals.set(
                            i,
                            zoned.contains(i)
                                    ? given.get(i).zoned()
                                    : given.get(i).value());
                }
            }
        }
        return literals;
    }

    @Override
    public boolean execute() throws SQLException {
        executeQuery();
        return true;
    }

    /** The values of parameters can widen a column's type, so an open result's own columns come first. */
    @Override
    public ResultSetMetaData getMetaData() throws SQLException {
        ResultSet current = getResultSet();
        return current == null || current.isClosed()
                ? new ResultColumns(describe().headings())
                : current.getMetaData();
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        checkOpen();
        return new ParameterTypes(arguments.length == 0 ? List.of() : describe().parameterTypes());
    }

    private Session.Signature describe() throws SQLException {
        return inspect(control -> connection.session().describe(sql, control));
    }

    @Override
    public void clearParameters() throws SQLException {
        checkOpen();
        Arrays.fill(arguments, null);
    }

    private void set(int parameter, Supplier<Argument> argument) throws SQLException {
        checkOpen();
        Errors.checkIndex("parameter", parameter, arguments.length);
        // A setter that fails must not leave the previous value to run in its place.
        arguments[parameter - 1] = null;
        arguments[parameter - 1] = Errors.guard(argument);
    }

    private void setBytesFrom(int parameter, @Nullable InputStream stream, long length) throws SQLException {
        Errors.checkNotNegative("length", length);
        set(parameter, () -> Argument.of(stream == null ? null : Argument.read(stream, length), null));
    }

    private void setTextFrom(int parameter, @Nullable InputStream stream, long length, Charset charset)
            throws SQLException {
        Errors.checkNotNegative("length", length);
        set(
                parameter,
                () -> Argument.of(stream == null ? null : new String(Argument.read(stream, length), charset), null));
    }

    private void setTextFrom(int parameter, @Nullable Reader reader, long length) throws SQLException {
        Errors.checkNotNegative("length", length);
        set(parameter, () -> Argument.of(reader == null ? null : Argument.read(reader, length), null));
    }

    @Override
    public void setObject(int parameter, @Nullable Object value) throws SQLException {
        set(parameter, () -> Argument.of(value, null));
    }

    @Override
    public void setObject(int parameter, @Nullable Object value, int type) throws SQLException {
        set(parameter, () -> value == null ? Argument.of(null, null) : Argument.converted(value, type));
    }

    @Override
    public void setObject(int parameter, @Nullable Object value, int type, int scaleOrLength) throws SQLException {
        if (value != null && (type == Types.DECIMAL || type == Types.NUMERIC)) {
            set(parameter, () -> Argument.of(Argument.rescale(value, scaleOrLength), null));
        } else if (value instanceof InputStream stream) {
            setBytesFrom(parameter, stream, scaleOrLength);
        } else if (value instanceof Reader reader) {
            setTextFrom(parameter, reader, scaleOrLength);
        } else {
            setObject(parameter, value, type);
        }
    }

    @Override
    public void setObject(int parameter, @Nullable Object value, SQLType type) throws SQLException {
        setObject(parameter, value, code(type));
    }

    @Override
    public void setObject(int parameter, @Nullable Object value, SQLType type, int scaleOrLength) throws SQLException {
        setObject(parameter, value, code(type), scaleOrLength);
    }

    private static int code(SQLType type) throws SQLException {
        if (type instanceof JDBCType standard) {
            return standard.getVendorTypeNumber();
        }
        throw Errors.unsupported("type " + type + "; use a JDBCType");
    }

    @Override
    public void setNull(int parameter, int type) throws SQLException {
        setObject(parameter, null);
    }

    @Override
    public void setNull(int parameter, int type, String typeName) throws SQLException {
        setObject(parameter, null);
    }

    @Override
    public void setBoolean(int parameter, boolean value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setByte(int parameter, byte value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setShort(int parameter, short value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setInt(int parameter, int value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setLong(int parameter, long value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setFloat(int parameter, float value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setDouble(int parameter, double value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setBigDecimal(int parameter, @Nullable BigDecimal value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setString(int parameter, @Nullable String value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setBytes(int parameter, byte @Nullable [] value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setDate(int parameter, @Nullable Date value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setDate(int parameter, @Nullable Date value, @Nullable Calendar calendar) throws SQLException {
        set(parameter, () -> Argument.of(value, calendar));
    }

    @Override
    public void setTime(int parameter, @Nullable Time value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setTime(int parameter, @Nullable Time value, @Nullable Calendar calendar) throws SQLException {
        set(parameter, () -> Argument.of(value, calendar));
    }

    @Override
    public void setTimestamp(int parameter, @Nullable Timestamp value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setTimestamp(int parameter, @Nullable Timestamp value, @Nullable Calendar calendar)
            throws SQLException {
        set(parameter, () -> Argument.of(value, calendar));
    }

    @Override
    public void setAsciiStream(int parameter, @Nullable InputStream value, int length) throws SQLException {
        setTextFrom(parameter, value, length, StandardCharsets.US_ASCII);
    }

    @Override
    public void setAsciiStream(int parameter, @Nullable InputStream value, long length) throws SQLException {
        setTextFrom(parameter, value, length, StandardCharsets.US_ASCII);
    }

    @Override
    public void setAsciiStream(int parameter, @Nullable InputStream value) throws SQLException {
        setTextFrom(parameter, value, Argument.WHOLE_STREAM, StandardCharsets.US_ASCII);
    }

    @Override
    @Deprecated
    public void setUnicodeStream(int parameter, @Nullable InputStream value, int length) throws SQLException {
        setTextFrom(parameter, value, length, StandardCharsets.UTF_16BE);
    }

    @Override
    public void setBinaryStream(int parameter, @Nullable InputStream value, int length) throws SQLException {
        setBytesFrom(parameter, value, length);
    }

    @Override
    public void setBinaryStream(int parameter, @Nullable InputStream value, long length) throws SQLException {
        setBytesFrom(parameter, value, length);
    }

    @Override
    public void setBinaryStream(int parameter, @Nullable InputStream value) throws SQLException {
        setBytesFrom(parameter, value, Argument.WHOLE_STREAM);
    }

    @Override
    public void setCharacterStream(int parameter, @Nullable Reader value, int length) throws SQLException {
        setTextFrom(parameter, value, length);
    }

    @Override
    public void setCharacterStream(int parameter, @Nullable Reader value, long length) throws SQLException {
        setTextFrom(parameter, value, length);
    }

    @Override
    public void setCharacterStream(int parameter, @Nullable Reader value) throws SQLException {
        setTextFrom(parameter, value, Argument.WHOLE_STREAM);
    }

    @Override
    public void setRef(int parameter, @Nullable Ref value) throws SQLException {
        throw Errors.unsupported("REF type");
    }

    @Override
    public void setBlob(int parameter, @Nullable Blob value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setBlob(int parameter, @Nullable InputStream value, long length) throws SQLException {
        setBytesFrom(parameter, value, length);
    }

    @Override
    public void setBlob(int parameter, @Nullable InputStream value) throws SQLException {
        setBytesFrom(parameter, value, Argument.WHOLE_STREAM);
    }

    @Override
    public void setClob(int parameter, @Nullable Clob value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setClob(int parameter, @Nullable Reader value, long length) throws SQLException {
        setTextFrom(parameter, value, length);
    }

    @Override
    public void setClob(int parameter, @Nullable Reader value) throws SQLException {
        setTextFrom(parameter, value, Argument.WHOLE_STREAM);
    }

    @Override
    public void setArray(int parameter, @Nullable Array value) throws SQLException {
        throw Errors.unsupported("ARRAY type");
    }

    @Override
    public void setURL(int parameter, @Nullable URL value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setRowId(int parameter, @Nullable RowId value) throws SQLException {
        throw Errors.unsupported("ROWID type");
    }

    @Override
    public void setNString(int parameter, @Nullable String value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setNCharacterStream(int parameter, @Nullable Reader value, long length) throws SQLException {
        setTextFrom(parameter, value, length);
    }

    @Override
    public void setNCharacterStream(int parameter, @Nullable Reader value) throws SQLException {
        setTextFrom(parameter, value, Argument.WHOLE_STREAM);
    }

    @Override
    public void setNClob(int parameter, @Nullable NClob value) throws SQLException {
        setObject(parameter, value);
    }

    @Override
    public void setNClob(int parameter, @Nullable Reader value, long length) throws SQLException {
        setTextFrom(parameter, value, length);
    }

    @Override
    public void setNClob(int parameter, @Nullable Reader value) throws SQLException {
        setTextFrom(parameter, value, Argument.WHOLE_STREAM);
    }

    @Override
    public void setSQLXML(int parameter, @Nullable SQLXML value) throws SQLException {
        throw Errors.unsupported("XML type");
    }

    @Override
    public int executeUpdate() throws SQLException {
        throw Errors.readOnly("executeUpdate");
    }

    @Override
    public long executeLargeUpdate() throws SQLException {
        return executeUpdate();
    }

    @Override
    public void addBatch() throws SQLException {
        throw Errors.readOnly("addBatch");
    }
}
