package dev.leastwise.jdbc;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.execution.cursor.ReadAhead;
import dev.leastwise.driver.session.Result;
import dev.leastwise.driver.type.SqlType;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSetMetaData;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A result set's getters. The busiest ones each evaluate the cell themselves, so that the JIT sees at each call only
 * the few kinds of cell and accessor that are read by that getter.
 */
abstract class GettersByIndex extends GettersByLabel {
    private final ResultColumns columns;
    private final Accessor[] accessors;
    private final ReadAhead readAhead;

    /** By column, from 1: its cell, if that is of integers or doubles and may have them at hand. */
    private final ReadAhead.@Nullable Numbers[] atHand;

    private boolean wasNull;

    GettersByIndex(Result result, int maxFieldSize) {
        columns = new ResultColumns(result.headings());
        accessors = new Accessor[result.headings().size()];
        readAhead = result.rows().readAhead();
        atHand = new ReadAhead.Numbers[accessors.length + 1];
        for (int i = 0; i < accessors.length; i++) {
            Cell cell = result.rows().cell(i);
            accessors[i] = Accessor.of(cell, maxFieldSize);
            if (cell instanceof ReadAhead.Numbers numbers
                    && (cell.type.isInteger() || cell.type.equals(SqlType.DOUBLE))) {
                atHand[i + 1] = numbers;
            }
        }
    }

    /** Fails unless the result set is open and its cells show a row. */
    abstract void checkOnRow() throws SQLException;

    private Accessor accessor(int column) throws SQLException {
        checkOnRow();
        if (column < 1 || column > accessors.length) {
            Errors.checkIndex("column", column, accessors.length);
        }
        return accessors[column - 1];
    }

    private ReadAhead.@Nullable Numbers atHand(int column) throws SQLException {
        checkOnRow();
        wasNull = false;
        return column >= 0 && column < atHand.length ? atHand[column] : null;
    }

    private <T> @Nullable T read(int column, Function<Accessor, T> conversion) throws SQLException {
        Accessor accessor = accessor(column);
        try {
            wasNull = !accessor.cell.evaluate();
            return wasNull ? null : conversion.apply(accessor);
        } catch (RuntimeException | Error e) {
            throw failed(column, e);
        }
    }

    private SQLException failed(int column, Throwable thrown) throws SQLException {
        checkOpen();
        if (thrown instanceof Failure failure) {
            return Errors.of(
                    failure.state(), "Column " + columns.getColumnLabel(column) + ": " + failure.getMessage(), failure);
        }
        return Errors.translate(thrown);
    }

    @Override
    public ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        return columns;
    }

    @Override
    public int findColumn(String label) throws SQLException {
        checkOpen();
        return columns.find(label);
    }

    @Override
    public boolean wasNull() throws SQLException {
        checkOpen();
        return wasNull;
    }

    @Override
    public int getInt(int column) throws SQLException {
        ReadAhead.Numbers numbers = atHand(column);
        return numbers != null && numbers.ints != null ? numbers.ints[readAhead.index] : evaluateInt(column);
    }

    private int evaluateInt(int column) throws SQLException {
        Accessor accessor = accessor(column);
        try {
            wasNull = !accessor.cell.evaluate();
            return wasNull ? 0 : Conversions.toInt(accessor.asLong());
        } catch (RuntimeException | Error e) {
            throw failed(column, e);
        }
    }

    @Override
    public long getLong(int column) throws SQLException {
        ReadAhead.Numbers numbers = atHand(column);
        if (numbers != null && numbers.longs != null) {
            return numbers.longs[readAhead.index];
        }
        return numbers != null && numbers.ints != null ? numbers.ints[readAhead.index] : evaluateLong(column);
    }

    private long evaluateLong(int column) throws SQLException {
        Accessor accessor = accessor(column);
        try {
            wasNull = !accessor.cell.evaluate();
            return wasNull ? 0 : accessor.asLong();
        } catch (RuntimeException | Error e) {
            throw failed(column, e);
        }
    }

    @Override
    public double getDouble(int column) throws SQLException {
        ReadAhead.Numbers numbers = atHand(column);
        return numbers != null && numbers.doubles != null ? numbers.doubles[readAhead.index] : evaluateDouble(column);
    }

    private double evaluateDouble(int column) throws SQLException {
        Accessor accessor = accessor(column);
        try {
            wasNull = !accessor.cell.evaluate();
            return wasNull ? 0 : accessor.asDouble();
        } catch (RuntimeException | Error e) {
            throw failed(column, e);
        }
    }

    @Override
    public @Nullable String getString(int column) throws SQLException {
        Accessor accessor = accessor(column);
        try {
            wasNull = !accessor.cell.evaluate();
            return wasNull ? null : accessor.asString();
        } catch (RuntimeException | Error e) {
            throw failed(column, e);
        }
    }

    @Override
    public short getShort(int column) throws SQLException {
        try {
            return Conversions.toShort(getLong(column));
        } catch (Failure e) {
            throw failed(column, e);
        }
    }

    @Override
    public byte getByte(int column) throws SQLException {
        try {
            return Conversions.toByte(getLong(column));
        } catch (Failure e) {
            throw failed(column, e);
        }
    }

    @Override
    public float getFloat(int column) throws SQLException {
        try {
            return Conversions.toFloat(getDouble(column));
        } catch (Failure e) {
            throw failed(column, e);
        }
    }

    @Override
    public boolean getBoolean(int column) throws SQLException {
        return Objects.requireNonNullElse(read(column, accessor -> Conversions.toBoolean(accessor.value())), false);
    }

    @Override
    public @Nullable Object getObject(int column) throws SQLException {
        return read(column, Accessor::asObject);
    }

    /** There are no user-defined types for the map to apply to. */
    @Override
    public @Nullable Object getObject(int column, Map<String, Class<?>> map) throws SQLException {
        return getObject(column);
    }

    @Override
    @SuppressWarnings("unchecked") // Class.cast would reject the wrapper of a primitive class.
    public <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
        Errors.checkGiven("class", type);
        return (T) read(column, accessor -> accessor.as(type));
    }

    @Override
    public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
        return read(column, accessor -> Conversions.toDecimal(accessor.value()));
    }

    @Override
    @Deprecated
    public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
        return read(column, accessor -> Conversions.rescale(Conversions.toDecimal(accessor.value()), scale));
    }

    @Override
    public byte @Nullable [] getBytes(int column) throws SQLException {
        return getObject(column, byte[].class);
    }

    @Override
    public @Nullable Date getDate(int column) throws SQLException {
        return getDate(column, null);
    }

    @Override
    public @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
        return read(column, accessor -> LegacyTime.toDate(accessor.value(), calendar));
    }

    @Override
    public @Nullable Time getTime(int column) throws SQLException {
        return getTime(column, null);
    }

    @Override
    public @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
        return read(column, accessor -> LegacyTime.toTime(accessor.value(), calendar));
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column) throws SQLException {
        return getTimestamp(column, null);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar) throws SQLException {
        return read(column, accessor -> LegacyTime.toTimestamp(accessor.value(), calendar));
    }

    @Override
    public @Nullable InputStream getAsciiStream(int column) throws SQLException {
        return read(
                column, accessor -> new ByteArrayInputStream(accessor.asString().getBytes(StandardCharsets.US_ASCII)));
    }

    @Override
    @Deprecated
    public @Nullable InputStream getUnicodeStream(int column) throws SQLException {
        return read(
                column, accessor -> new ByteArrayInputStream(accessor.asString().getBytes(StandardCharsets.UTF_16BE)));
    }

    @Override
    public @Nullable InputStream getBinaryStream(int column) throws SQLException {
        return getObject(column, InputStream.class);
    }

    @Override
    public @Nullable Reader getCharacterStream(int column) throws SQLException {
        return getObject(column, Reader.class);
    }

    @Override
    public @Nullable Reader getNCharacterStream(int column) throws SQLException {
        return getCharacterStream(column);
    }

    @Override
    public @Nullable String getNString(int column) throws SQLException {
        return getString(column);
    }

    @Override
    public @Nullable URL getURL(int column) throws SQLException {
        return getObject(column, URL.class);
    }

    @Override
    public @Nullable Blob getBlob(int column) throws SQLException {
        return getObject(column, Blob.class);
    }

    @Override
    public @Nullable Clob getClob(int column) throws SQLException {
        return getObject(column, Clob.class);
    }

    @Override
    public NClob getNClob(int column) throws SQLException {
        throw Errors.unsupported("NCLOB type; use getString or getClob");
    }

    @Override
    public Array getArray(int column) throws SQLException {
        throw Errors.unsupported("ARRAY type; a nested column is JSON text, so use getString");
    }

    @Override
    public Ref getRef(int column) throws SQLException {
        throw Errors.unsupported("REF type");
    }

    @Override
    public RowId getRowId(int column) throws SQLException {
        throw Errors.unsupported("ROWID type");
    }

    @Override
    public SQLXML getSQLXML(int column) throws SQLException {
        throw Errors.unsupported("XML type; use getString");
    }
}
