package dev.leastwise.jdbc;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.plan.Expr;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URL;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The value of a parameter.
 *
 * @param value what it means in most places
 * @param zoned what it means if it meets a TIMESTAMP WITH TIME ZONE. Only a {@link Timestamp} makes a difference: the getters
 *     give its fields for a column without a zone, and its instant for a column with one, and it must go back the same
 */
record Argument(Expr.Literal value, Expr.Literal zoned) {
    /** The length of a stream that is read to its end. */
    static final long WHOLE_STREAM = Long.MAX_VALUE;

    private static final int BUFFER = 8192;

    /** Whether the parameter's place has to be known to choose between the two meanings. */
    boolean dependsOnZone() {
        return !Objects.equals(value.value(), zoned.value());
    }

    static Argument of(@Nullable Object given, @Nullable Calendar calendar) {
        Expr.Literal value = Typing.literal(given == null ? null : plain(given, calendar));
        if (given instanceof Timestamp timestamp) {
            return new Argument(value, Typing.literal(timestamp.toInstant().atOffset(ZoneOffset.UTC)));
        }
        return new Argument(value, value);
    }

    /** Converts a value to a type of {@link Types}, as {@code setObject} does. */
    static Argument converted(Object given, int target) {
        Object value = plain(given, null);
        return of(
                switch (target) {
                    case Types.BIT, Types.BOOLEAN -> Conversions.toBoolean(value);
                    case Types.TINYINT -> Conversions.toByte(Conversions.toLong(value));
                    case Types.SMALLINT -> Conversions.toShort(Conversions.toLong(value));
                    case Types.INTEGER -> Conversions.toInt(Conversions.toLong(value));
                    case Types.BIGINT -> Conversions.toLong(value);
                    case Types.REAL -> Conversions.toFloat(Conversions.toDouble(value));
                    case Types.FLOAT, Types.DOUBLE -> Conversions.toDouble(value);
                    case Types.NUMERIC, Types.DECIMAL -> Conversions.toDecimal(value);
                    case Types.CHAR,
                            Types.VARCHAR,
                            Types.LONGVARCHAR,
                            Types.CLOB,
                            Types.NCHAR,
                            Types.NVARCHAR,
                            Types.LONGNVARCHAR,
                            Types.NCLOB,
                            Types.DATALINK -> toText(value);
                    case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> Conversions.toBytes(value);
                    case Types.DATE -> Temporals.toLocalDate(value);
                    case Types.TIME -> Temporals.toLocalTime(value);
                    case Types.TIMESTAMP -> given instanceof Timestamp ? given : Temporals.toLocalDateTime(value);
                    case Types.TIMESTAMP_WITH_TIMEZONE ->
                        given instanceof Timestamp exact ? exact.toInstant() : Temporals.toOffsetDateTime(value);
                    case Types.OTHER, Types.JAVA_OBJECT, Types.NULL -> given;
                    default ->
                        throw new Failure(
                                SqlState.WRONG_TYPE,
                                "Leastwise has no type with the java.sql.Types code " + target + ".");
                },
                null);
    }

    /** Returns a number with that many digits after the point. */
    static BigDecimal rescale(Object given, int scale) {
        return Conversions.rescale(Conversions.toDecimal(plain(given, null)), scale);
    }

    private static String toText(Object value) {
        Expr.Literal literal = Typing.literal(value);
        return Values.toText(literal.type(), Objects.requireNonNull(literal.value()));
    }

    /** Returns the value in a class that {@link Typing#literal} takes. */
    private static Object plain(Object value, @Nullable Calendar calendar) {
        if (value instanceof Boolean
                || value instanceof Byte
                || value instanceof Short
                || value instanceof Integer
                || value instanceof Long
                || value instanceof Float
                || value instanceof Double
                || value instanceof BigInteger
                || value instanceof BigDecimal) {
            return value;
        }
        if (value instanceof CharSequence
                || value instanceof Character
                || value instanceof UUID
                || value instanceof URL) {
            return value.toString();
        }
        if (value instanceof byte[] bytes) {
            return bytes.clone();
        }
        if (value instanceof java.util.Date date) {
            LocalDateTime fields = LegacyTime.toFields(date, calendar);
            return date instanceof Date ? fields.toLocalDate() : date instanceof Time ? fields.toLocalTime() : fields;
        }
        if (value instanceof Calendar moment) {
            return LegacyTime.toFields(moment.getTime(), moment);
        }
        return value instanceof java.time.temporal.Temporal ? temporal(value) : content(value);
    }

    private static Object temporal(Object value) {
        if (value instanceof LocalDate || value instanceof LocalTime || value instanceof LocalDateTime) {
            return value;
        }
        if (value instanceof OffsetTime time) {
            return time.withOffsetSameInstant(ZoneOffset.UTC).toLocalTime();
        }
        if (value instanceof Instant || value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
            return Instant.from((java.time.temporal.Temporal) value).atOffset(ZoneOffset.UTC);
        }
        throw unknownClass(value);
    }

    private static Object content(Object value) {
        try {
            if (value instanceof Blob blob) {
                return read(blob.getBinaryStream(), WHOLE_STREAM);
            }
            if (value instanceof Clob clob) {
                return read(clob.getCharacterStream(), WHOLE_STREAM);
            }
        } catch (SQLException e) {
            throw unreadable(e);
        }
        if (value instanceof InputStream stream) {
            return read(stream, WHOLE_STREAM);
        }
        if (value instanceof Reader reader) {
            return read(reader, WHOLE_STREAM);
        }
        throw unknownClass(value);
    }

    static byte[] read(InputStream stream, long length) {
        try {
            byte[] bytes = stream.readNBytes((int) Math.min(length, Integer.MAX_VALUE));
            checkLength(bytes.length, length);
            return bytes;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    static String read(Reader reader, long length) {
        StringBuilder text = new StringBuilder();
        char[] buffer = new char[BUFFER];
        try {
            while (text.length() < length) {
                int count = reader.read(buffer, 0, (int) Math.min(BUFFER, length - text.length()));
                if (count < 0) {
                    break;
                }
                text.append(buffer, 0, count);
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        checkLength(text.length(), length);
        return text.toString();
    }

    private static void checkLength(int found, long promised) {
        if (promised != WHOLE_STREAM && found < promised) {
            throw new Failure(
                    SqlState.BAD_ARGUMENT,
                    "The stream ends after " + found + " of the given length of " + promised + ".");
        }
    }

    private static Failure unreadable(Exception cause) {
        return new Failure(SqlState.BAD_ARGUMENT, "The value cannot be read: " + cause.getMessage(), cause);
    }

    private static Failure unknownClass(Object value) {
        return new Failure(
                SqlState.WRONG_TYPE,
                "A " + value.getClass().getTypeName()
                        + " cannot be a parameter. Pass a number, text, bytes, a boolean, a date or a time.");
    }
}
