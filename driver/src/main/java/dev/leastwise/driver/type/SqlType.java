package dev.leastwise.driver.type;

/**
 * A SQL type.
 *
 * @param precision the digits of a DECIMAL, without an upper limit; otherwise 0
 * @param scale the digits after the point of a DECIMAL, or of a timestamp's seconds (6 or 9); otherwise 0
 */
public record SqlType(Kind kind, int precision, int scale) {
    /** The most digits of a DECIMAL that is stored as an unscaled long. */
    public static final int LONG_DIGITS = 18;

    public static final SqlType NULL = of(Kind.NULL);
    public static final SqlType BOOLEAN = of(Kind.BOOLEAN);
    public static final SqlType TINYINT = of(Kind.TINYINT);
    public static final SqlType SMALLINT = of(Kind.SMALLINT);
    public static final SqlType INTEGER = of(Kind.INTEGER);
    public static final SqlType BIGINT = of(Kind.BIGINT);
    public static final SqlType REAL = of(Kind.REAL);
    public static final SqlType DOUBLE = of(Kind.DOUBLE);
    public static final SqlType VARCHAR = of(Kind.VARCHAR);
    public static final SqlType VARBINARY = of(Kind.VARBINARY);
    public static final SqlType DATE = of(Kind.DATE);
    public static final SqlType TIME = of(Kind.TIME);
    public static final SqlType TIMESTAMP = new SqlType(Kind.TIMESTAMP, 0, 6);
    public static final SqlType TIMESTAMP_NANOS = new SqlType(Kind.TIMESTAMP, 0, 9);
    public static final SqlType TIMESTAMP_TZ = new SqlType(Kind.TIMESTAMP_TZ, 0, 6);
    public static final SqlType TIMESTAMP_TZ_NANOS = new SqlType(Kind.TIMESTAMP_TZ, 0, 9);

    /** The families of types, with how each is stored. */
    public enum Kind {
        /** The type of a bare NULL. */
        NULL,
        /** 0 or 1. */
        BOOLEAN,
        TINYINT,
        SMALLINT,
        INTEGER,
        BIGINT,
        /** An unscaled long, or past {@link #LONG_DIGITS} a BigDecimal of exactly the type's scale. */
        DECIMAL,
        /** A float, widened. */
        REAL,
        DOUBLE,
        /** A String. */
        VARCHAR,
        /** {@link Bytes}. */
        VARBINARY,
        /** Days since 1970. */
        DATE,
        /** Nanoseconds since midnight. */
        TIME,
        /** Microseconds or nanoseconds since 1970, in no time zone. */
        TIMESTAMP,
        /** Microseconds or nanoseconds since 1970 in UTC, which is also the zone that SQL sees it in. */
        TIMESTAMP_TZ
    }

    /** Which field of a {@code Cell} holds a value. */
    public enum Storage {
        LONG,
        DOUBLE,
        OBJECT
    }

    private static SqlType of(Kind kind) {
        return new SqlType(kind, 0, 0);
    }

    public static SqlType decimal(int precision, int scale) {
        return new SqlType(Kind.DECIMAL, precision, scale);
    }

    public Storage storage() {
        return switch (kind) {
            case NULL, BOOLEAN, TINYINT, SMALLINT, INTEGER, BIGINT, DATE, TIME, TIMESTAMP, TIMESTAMP_TZ -> Storage.LONG;
            case DECIMAL -> precision <= LONG_DIGITS ? Storage.LONG : Storage.OBJECT;
            case REAL, DOUBLE -> Storage.DOUBLE;
            case VARCHAR, VARBINARY -> Storage.OBJECT;
        };
    }

    public boolean isInteger() {
        return kind == Kind.TINYINT || kind == Kind.SMALLINT || kind == Kind.INTEGER || kind == Kind.BIGINT;
    }

    public boolean isNumber() {
        return isInteger() || kind == Kind.DECIMAL || storage() == Storage.DOUBLE;
    }

    public boolean isTimestamp() {
        return kind == Kind.TIMESTAMP || kind == Kind.TIMESTAMP_TZ;
    }

    /** Returns the type as SQL writes it. */
    @Override
    public String toString() {
        if (kind == Kind.DECIMAL) {
            return "DECIMAL(" + precision + "," + scale + ")";
        }
        return kind == Kind.TIMESTAMP_TZ ? "TIMESTAMP WITH TIME ZONE" : kind.name();
    }
}
