package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.driver.type.SqlType;
import java.util.concurrent.TimeUnit;
import org.apache.parquet.format.Type;

/**
 * How the stored values of a leaf become values of a SQL type.
 *
 * @param width the bytes of a stored value; 0 for booleans and for values that carry their length
 * @param factor what a stored time is multiplied by to reach the type's unit; otherwise 1
 */
public record LeafType(SqlType sql, Type physical, int width, Form form, long factor, StoredCalendar calendar) {
    /** The type that nested columns are shown as. */
    static final LeafType JSON =
            new LeafType(SqlType.VARCHAR, Type.BYTE_ARRAY, 0, Form.NATURAL, 1, StoredCalendar.GREGORIAN);

    private static final int MOST_DIGITS = 1000;
    private static final int UNSIGNED_LONG_DIGITS = 20;

    /** What the stored bytes are, where the physical type leaves a choice. */
    public enum Form {
        NATURAL,
        UNSIGNED,
        FLOAT16,
        UUID,
        INTERVAL
    }

    /** An annotation that does not suit the physical type is passed over, as the format asks. */
    static LeafType of(Type physical, int fixedLength, TypeAnnotation annotation) {
        CorruptData.unless(
                physical != Type.FIXED_LEN_BYTE_ARRAY || fixedLength > 0, "a column of fixed length has no length");
        LeafType stored = new LeafType(
                natural(physical), physical, width(physical, fixedLength), Form.NATURAL, 1, StoredCalendar.GREGORIAN);
        return switch (physical) {
            case INT32, INT64 -> stored.annotateInteger(annotation);
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> stored.annotateBytes(annotation);
            case BOOLEAN, INT96, FLOAT, DOUBLE -> stored;
        };
    }

    private static int width(Type physical, int fixedLength) {
        return switch (physical) {
            case BOOLEAN, BYTE_ARRAY -> 0;
            case INT32, FLOAT -> Integer.BYTES;
            case INT64, DOUBLE -> Long.BYTES;
            case INT96 -> Long.BYTES + Integer.BYTES;
            case FIXED_LEN_BYTE_ARRAY -> fixedLength;
        };
    }

    private static SqlType natural(Type physical) {
        return switch (physical) {
            case BOOLEAN -> SqlType.BOOLEAN;
            case INT32 -> SqlType.INTEGER;
            case INT64 -> SqlType.BIGINT;
            case INT96 -> SqlType.TIMESTAMP;
            case FLOAT -> SqlType.REAL;
            case DOUBLE -> SqlType.DOUBLE;
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> SqlType.VARBINARY;
        };
    }

    private LeafType annotateInteger(TypeAnnotation annotation) {
        int size = annotation.size();
        boolean wide = physical == Type.INT64;
        return switch (annotation.kind()) {
            case SIGNED -> wide || size > Short.SIZE ? this : as(size > Byte.SIZE ? SqlType.SMALLINT : SqlType.TINYINT);
            case UNSIGNED -> {
                if (wide || size > Short.SIZE) {
                    yield as(wide ? SqlType.decimal(UNSIGNED_LONG_DIGITS, 0) : SqlType.BIGINT, Form.UNSIGNED);
                }
                yield as(size > Byte.SIZE ? SqlType.INTEGER : SqlType.SMALLINT);
            }
            case DECIMAL -> as(decimal(annotation));
            case DATE -> wide ? this : as(SqlType.DATE);
            case TIME -> scaled(SqlType.TIME, 9 - size);
            case TIMESTAMP -> timestamp(size == 9 ? SqlType.TIMESTAMP_NANOS : SqlType.TIMESTAMP, size);
            case TIMESTAMP_UTC -> timestamp(size == 9 ? SqlType.TIMESTAMP_TZ_NANOS : SqlType.TIMESTAMP_TZ, size);
            case ALWAYS_NULL -> as(SqlType.NULL);
            default -> this;
        };
    }

    private LeafType annotateBytes(TypeAnnotation annotation) {
        return switch (annotation.kind()) {
            case TEXT -> as(SqlType.VARCHAR);
            case DECIMAL -> as(decimal(annotation));
            case FLOAT16 -> width == 2 ? as(SqlType.REAL, Form.FLOAT16) : this;
            case UUID -> width == 16 ? as(SqlType.VARCHAR, Form.UUID) : this;
            case INTERVAL -> width == 12 ? as(SqlType.VARCHAR, Form.INTERVAL) : this;
            default -> this;
        };
    }

    private static SqlType decimal(TypeAnnotation annotation) {
        int precision = annotation.size();
        int scale = annotation.scale();
        CorruptData.unless(
                precision > 0 && precision <= MOST_DIGITS && scale >= 0 && scale <= precision,
                "a decimal column has an impossible precision or scale");
        return SqlType.decimal(precision, scale);
    }

    private LeafType timestamp(SqlType type, int storedDigits) {
        return physical == Type.INT64 ? scaled(type, type.scale() - storedDigits) : this;
    }

    private LeafType scaled(SqlType type, int digits) {
        return new LeafType(type, physical, width, form, powerOfTen(digits), calendar);
    }

    private LeafType as(SqlType type) {
        return as(type, Form.NATURAL);
    }

    private LeafType as(SqlType type, Form newForm) {
        return new LeafType(type, physical, width, newForm, 1, calendar);
    }

    LeafType in(StoredCalendar writers) {
        return new LeafType(sql, physical, width, form, factor, writers);
    }

    /** Returns the least value of a type that is stored as a long. */
    public long least() {
        return switch (sql.kind()) {
            case TINYINT -> Byte.MIN_VALUE;
            case SMALLINT -> Short.MIN_VALUE;
            case DECIMAL -> -greatest();
            case TIME -> 0;
            default -> Long.MIN_VALUE;
        };
    }

    public long greatest() {
        return switch (sql.kind()) {
            case TINYINT -> Byte.MAX_VALUE;
            case SMALLINT -> Short.MAX_VALUE;
            case DECIMAL -> powerOfTen(sql.precision()) - 1;
            case TIME -> TimeUnit.DAYS.toNanos(1);
            case NULL -> Long.MIN_VALUE;
            default -> Long.MAX_VALUE;
        };
    }

    /** Returns whether some stored integers are not values of the type. */
    public boolean isBounded() {
        return greatest() != Long.MAX_VALUE;
    }

    private static long powerOfTen(int exponent) {
        long power = 1;
        for (int i = 0; i < exponent; i++) {
            power *= 10;
        }
        return power;
    }
}
