package dev.leastwise.jdbc;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.type.SqlType;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigInteger;
import java.sql.Blob;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;

/**
 * Reads one column's value, after its cell has been evaluated to something other than NULL. This class converts any
 * type by way of its Java value; the subclasses read the common pairs of type and getter straight from the cell.
 */
class Accessor {
    final Cell cell;

    private Accessor(Cell cell) {
        this.cell = cell;
    }

    /** Takes a {@code maxFieldSize} of 0 as no limit. */
    static Accessor of(Cell cell, int maxFieldSize) {
        SqlType type = cell.type;
        return switch (type.kind()) {
            case TINYINT, SMALLINT, INTEGER, BIGINT -> new Whole(cell);
            case REAL, DOUBLE -> new Real(cell);
            case DECIMAL -> type.storage() == SqlType.Storage.LONG ? new Scaled(cell) : new Accessor(cell);
            case VARCHAR -> maxFieldSize == 0 ? new Text(cell) : new Truncated(cell, maxFieldSize);
            case VARBINARY -> maxFieldSize == 0 ? new Accessor(cell) : new Truncated(cell, maxFieldSize);
            case DATE, TIME, TIMESTAMP -> new Local(cell);
            case NULL, BOOLEAN, TIMESTAMP_TZ -> new Accessor(cell);
        };
    }

    /** Returns the value in a class that {@link Values#toJava} gives. */
    Object value() {
        return Values.toJava(cell.type, stored());
    }

    /** Returns the value in the class that JDBC prescribes for its type. */
    Object asObject() {
        return value();
    }

    String asString() {
        return Values.toText(cell.type, stored());
    }

    long asLong() {
        return Conversions.toLong(value());
    }

    double asDouble() {
        return Conversions.toDouble(value());
    }

    /** Returns the value as an instance of {@code type}, or of its wrapper if it is primitive. */
    final Object as(Class<?> type) {
        return switch (type.getName()) {
            case "java.lang.String" -> asString();
            case "java.lang.Boolean", "boolean" -> Conversions.toBoolean(value());
            case "java.lang.Byte", "byte" -> Conversions.toByte(asLong());
            case "java.lang.Short", "short" -> Conversions.toShort(asLong());
            case "java.lang.Integer", "int" -> Conversions.toInt(asLong());
            case "java.lang.Long", "long" -> asLong();
            case "java.lang.Float", "float" -> Conversions.toFloat(asDouble());
            case "java.lang.Double", "double" -> asDouble();
            case "java.math.BigInteger" -> Conversions.toBigInteger(value());
            case "java.math.BigDecimal" -> Conversions.toDecimal(value());
            case "[B" -> Conversions.toBytes(value());
            case "java.time.LocalDate" -> Temporals.toLocalDate(value());
            case "java.time.LocalTime" -> Temporals.toLocalTime(value());
            case "java.time.LocalDateTime" -> Temporals.toLocalDateTime(value());
            case "java.time.OffsetTime" -> Temporals.toLocalTime(value()).atOffset(ZoneOffset.UTC);
            case "java.time.OffsetDateTime" -> Temporals.toOffsetDateTime(value());
            case "java.time.ZonedDateTime" ->
                Temporals.toOffsetDateTime(value()).toZonedDateTime();
            case "java.time.Instant" -> Temporals.toOffsetDateTime(value()).toInstant();
            case "java.sql.Date" -> LegacyTime.toDate(value(), null);
            case "java.sql.Time" -> LegacyTime.toTime(value(), null);
            case "java.sql.Timestamp" -> LegacyTime.toTimestamp(value(), null);
            case "java.util.Date" -> asCalendar().getTime();
            case "java.util.Calendar" -> asCalendar();
            case "java.util.UUID" -> Conversions.toUuid(value());
            case "java.net.URL" -> Conversions.toUrl(value());
            case "java.io.InputStream" -> new ByteArrayInputStream(Conversions.toBytes(value()));
            case "java.io.Reader" -> new StringReader(asString());
            case "java.sql.Blob", "java.sql.Clob" -> asLargeObject(type);
            default -> asSupertype(type);
        };
    }

    private Calendar asCalendar() {
        Calendar calendar = new GregorianCalendar(TimeZone.getDefault(), Locale.ROOT);
        calendar.setTime(LegacyTime.toTimestamp(value(), null));
        return calendar;
    }

    private Object asLargeObject(Class<?> type) {
        try {
            if (type == Blob.class) {
                return new SerialBlob(Conversions.toBytes(value()));
            }
            return new SerialClob(asString().toCharArray());
        } catch (SQLException e) {
            throw new Failure(SqlState.BAD_CONVERSION, "Cannot make a " + type.getSimpleName() + ".", e);
        }
    }

    private Object asSupertype(Class<?> type) {
        Object object = asObject();
        if (!type.isInstance(object)) {
            throw Conversions.cannotConvert(value(), type.getName());
        }
        return object;
    }

    private Object stored() {
        return switch (cell.type.storage()) {
            case LONG -> Long.valueOf(cell.whole);
            case DOUBLE -> Double.valueOf(cell.real);
            case OBJECT -> cell.object;
        };
    }

    private static final class Whole extends Accessor {
        Whole(Cell cell) {
            super(cell);
        }

        @Override
        String asString() {
            return Long.toString(cell.whole);
        }

        @Override
        long asLong() {
            return cell.whole;
        }

        @Override
        double asDouble() {
            return (double) cell.whole;
        }
    }

    private static final class Real extends Accessor {
        Real(Cell cell) {
            super(cell);
        }

        @Override
        long asLong() {
            return Math.abs(cell.real) < 0x1p63 ? (long) cell.real : super.asLong();
        }

        @Override
        double asDouble() {
            return cell.real;
        }
    }

    /** A decimal that is stored as an unscaled long. */
    private static final class Scaled extends Accessor {
        private static final long EXACT_IN_DOUBLE = 1L << 53;

        private final long unit;

        Scaled(Cell cell) {
            super(cell);
            unit = BigInteger.TEN.pow(cell.type.scale()).longValueExact();
        }

        @Override
        long asLong() {
            return cell.whole / unit;
        }

        @Override
        double asDouble() {
            // Both operands are exact, so the quotient is correctly rounded.
            return Math.abs(cell.whole) <= EXACT_IN_DOUBLE ? (double) cell.whole / (double) unit : super.asDouble();
        }
    }

    private static final class Text extends Accessor {
        Text(Cell cell) {
            super(cell);
        }

        @Override
        Object value() {
            return cell.object;
        }

        @Override
        String asString() {
            return (String) cell.object;
        }
    }

    /** Text or bytes under {@code setMaxFieldSize}. */
    private static final class Truncated extends Accessor {
        private final int size;

        Truncated(Cell cell, int size) {
            super(cell);
            this.size = size;
        }

        @Override
        Object value() {
            return super.value() instanceof byte[] bytes
                    ? Arrays.copyOf(bytes, Math.min(size, bytes.length))
                    : asString();
        }

        @Override
        String asString() {
            String text = super.asString();
            if (text.length() <= size) {
                return text;
            }
            return text.substring(0, Character.isHighSurrogate(text.charAt(size - 1)) ? size - 1 : size);
        }
    }

    /** A date, time or timestamp without a zone, for which JDBC prescribes the classes of java.sql. */
    private static final class Local extends Accessor {
        private final Class<?> javaClass;

        Local(Cell cell) {
            super(cell);
            javaClass = JdbcType.of(cell.type).javaClass();
        }

        @Override
        Object asObject() {
            return as(javaClass);
        }
    }
}
