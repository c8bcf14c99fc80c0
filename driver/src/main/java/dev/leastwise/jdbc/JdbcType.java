package dev.leastwise.jdbc;

import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.OffsetDateTime;

/**
 * How JDBC describes a SQL type.
 *
 * @param code from {@link Types}
 * @param name without precision and scale, as {@code getTypeInfo} lists it
 * @param javaClass of what {@code getObject} returns
 */
record JdbcType(int code, String name, Class<?> javaClass, int precision, int scale, int displaySize) {
    /** The size that clients take to mean "no limit". */
    static final int UNLIMITED = Integer.MAX_VALUE;

    private static final int DATE_LENGTH = "2000-01-01".length();
    private static final int TIME_LENGTH = "00:00:00.".length();
    private static final int OFFSET_LENGTH = "+00:00".length();
    private static final int NANO_DIGITS = 9;

    static JdbcType of(SqlType type) {
        int scale = type.scale();
        int timestampLength = DATE_LENGTH + 1 + TIME_LENGTH + scale;
        return switch (type.kind()) {
            case NULL -> sized(Types.NULL, type, Object.class, 0, "NULL".length());
            case BOOLEAN -> sized(Types.BOOLEAN, type, Boolean.class, 1, "false".length());
            case TINYINT -> sized(Types.TINYINT, type, Integer.class, 3, 4);
            case SMALLINT -> sized(Types.SMALLINT, type, Integer.class, 5, 6);
            case INTEGER -> sized(Types.INTEGER, type, Integer.class, 10, 11);
            case BIGINT -> sized(Types.BIGINT, type, Long.class, 19, 20);
            case DECIMAL -> {
                int width = Math.max(type.precision(), scale + 1) + (scale > 0 ? 2 : 1);
                yield new JdbcType(Types.DECIMAL, "DECIMAL", BigDecimal.class, type.precision(), scale, width);
            }
            case REAL -> sized(Types.REAL, type, Float.class, 9, 19);
            case DOUBLE -> sized(Types.DOUBLE, type, Double.class, 17, 24);
            case VARCHAR -> sized(Types.VARCHAR, type, String.class, UNLIMITED, UNLIMITED);
            case VARBINARY -> sized(Types.VARBINARY, type, byte[].class, UNLIMITED, UNLIMITED);
            case DATE -> temporal(Types.DATE, type, Date.class, DATE_LENGTH, 0);
            case TIME -> temporal(Types.TIME, type, Time.class, TIME_LENGTH + NANO_DIGITS, NANO_DIGITS);
            case TIMESTAMP -> temporal(Types.TIMESTAMP, type, Timestamp.class, timestampLength, scale);
            case TIMESTAMP_TZ ->
                temporal(
                        Types.TIMESTAMP_WITH_TIMEZONE,
                        type,
                        OffsetDateTime.class,
                        timestampLength + OFFSET_LENGTH,
                        scale);
        };
    }

    private static JdbcType sized(int code, SqlType type, Class<?> javaClass, int precision, int displaySize) {
        return new JdbcType(code, type.toString(), javaClass, precision, 0, displaySize);
    }

    private static JdbcType temporal(int code, SqlType type, Class<?> javaClass, int length, int scale) {
        return new JdbcType(code, type.toString(), javaClass, length, scale, length);
    }
}
