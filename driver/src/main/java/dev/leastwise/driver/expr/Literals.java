package dev.leastwise.driver.expr;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.expr.value.Moments;
import dev.leastwise.driver.expr.value.NumberText;
import dev.leastwise.driver.expr.value.Texts;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;

/** Makes literals from Java values and from numbers in SQL. */
final class Literals {
    private Literals() {}

    static Expr.Literal of(Object value) {
        if (value instanceof Boolean truth) {
            return truth ? Expr.Literal.TRUE : Expr.Literal.FALSE;
        } else if (value instanceof String) {
            return new Expr.Literal(value, SqlType.VARCHAR);
        } else if (value instanceof byte[] bytes) {
            return new Expr.Literal(new Bytes(bytes.clone()), SqlType.VARBINARY);
        } else if (value instanceof Number number) {
            return ofNumber(number);
        }
        try {
            return ofTemporal(value);
        } catch (ArithmeticException | DateTimeException e) {
            throw new Failure(SqlState.OUT_OF_RANGE, value + " is too far from the present for SQL.", e);
        }
    }

    static Expr.Literal number(String text) {
        String plain = NumberText.plain(text);
        if (plain == null) {
            throw Texts.unreadable(text, "a number");
        } else if (plain.indexOf('e') >= 0 || plain.indexOf('E') >= 0 || plain.length() > Decimals.MOST_DIGITS) {
            return new Expr.Literal(Double.valueOf(plain), SqlType.DOUBLE);
        } else if (plain.indexOf('.') < 0) {
            return integer(new BigInteger(plain));
        }
        BigDecimal value = new BigDecimal(plain);
        return decimal(value, plain.length() - (plain.startsWith("-") || plain.startsWith("+") ? 2 : 1));
    }

    private static Expr.Literal ofNumber(Number number) {
        if (number instanceof Byte) {
            return new Expr.Literal(number.longValue(), SqlType.TINYINT);
        } else if (number instanceof Short) {
            return new Expr.Literal(number.longValue(), SqlType.SMALLINT);
        } else if (number instanceof Integer) {
            return new Expr.Literal(number.longValue(), SqlType.INTEGER);
        } else if (number instanceof Long) {
            return new Expr.Literal(number, SqlType.BIGINT);
        } else if (number instanceof Float || number instanceof Double) {
            return new Expr.Literal(number.doubleValue(), number instanceof Float ? SqlType.REAL : SqlType.DOUBLE);
        } else if (number instanceof BigInteger integer) {
            return integer(integer);
        } else if (number instanceof BigDecimal value) {
            long wholeDigits = Math.max(1, (long) value.precision() - value.scale());
            return decimal(value, wholeDigits + Math.max(0, value.scale()));
        }
        throw unsupported(number);
    }

    private static Expr.Literal integer(BigInteger value) {
        if (value.bitLength() < Long.SIZE) {
            return new Expr.Literal(
                    value.longValue(), value.bitLength() < Integer.SIZE ? SqlType.INTEGER : SqlType.BIGINT);
        }
        BigDecimal decimal = new BigDecimal(value);
        return decimal(decimal, Math.max(TypeNames.HUGEINT.precision(), decimal.precision()));
    }

    private static Expr.Literal decimal(BigDecimal value, long precision) {
        SqlType type = Decimals.type(precision, Math.max(0, value.scale()));
        BigDecimal scaled = value.setScale(type.scale(), RoundingMode.UNNECESSARY);
        return new Expr.Literal(type.storage() == SqlType.Storage.LONG ? Decimals.unscaled(scaled) : scaled, type);
    }

    private static Expr.Literal ofTemporal(Object value) {
        if (value instanceof LocalDate date) {
            return new Expr.Literal((long) Math.toIntExact(date.toEpochDay()), SqlType.DATE);
        } else if (value instanceof LocalTime time) {
            return new Expr.Literal(time.toNanoOfDay(), SqlType.TIME);
        } else if (value instanceof LocalDateTime time) {
            return timestamp(time, SqlType.TIMESTAMP, SqlType.TIMESTAMP_NANOS);
        } else if (value instanceof OffsetDateTime time) {
            LocalDateTime utc = time.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime();
            return timestamp(utc, SqlType.TIMESTAMP_TZ, SqlType.TIMESTAMP_TZ_NANOS);
        }
        throw unsupported(value);
    }

    /** Uses nanoseconds only where they are needed and a long can count them. */
    private static Expr.Literal timestamp(LocalDateTime time, SqlType micros, SqlType nanos) {
        boolean near = Math.abs(time.toLocalDate().toEpochDay()) < Long.MAX_VALUE / Moments.NANOS_PER_DAY;
        SqlType type = near && time.toLocalTime().toNanoOfDay() % Moments.NANOS_PER_MICRO != 0 ? nanos : micros;
        return new Expr.Literal(Moments.of(type, time), type);
    }

    private static Failure unsupported(Object value) {
        return new Failure(
                SqlState.WRONG_TYPE,
                "A " + value.getClass().getName()
                        + " is not a SQL value. Pass a number, text, bytes, a date or a time.");
    }
}
