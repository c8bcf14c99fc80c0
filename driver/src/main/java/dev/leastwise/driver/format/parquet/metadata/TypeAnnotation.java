package dev.leastwise.driver.format.parquet.metadata;

import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;

/**
 * What stored values mean: a logical type, or the older converted type.
 *
 * @param size the bits of an integer, the digits of a decimal, or the digits after the second of a time
 * @param scale the digits after the point of a decimal
 */
record TypeAnnotation(Kind kind, int size, int scale) {
    static final TypeAnnotation NONE = of(Kind.NONE, 0);
    static final TypeAnnotation VARIANT = of(Kind.VARIANT, 0);

    enum Kind {
        NONE,
        TEXT,
        MAP,
        LIST,
        DECIMAL,
        DATE,
        TIME,
        TIMESTAMP,
        TIMESTAMP_UTC,
        SIGNED,
        UNSIGNED,
        ALWAYS_NULL,
        UUID,
        FLOAT16,
        INTERVAL,
        VARIANT
    }

    private static TypeAnnotation of(Kind kind, int size) {
        return new TypeAnnotation(kind, size, 0);
    }

    static TypeAnnotation of(SchemaElement field) {
        TypeAnnotation logical = field.isSetLogicalType() ? logical(field.getLogicalType()) : NONE;
        // parquet-java writes the logical type of NULLs where a converted type, such as INTERVAL, has none.
        boolean silent = logical.kind == Kind.NONE || logical.kind == Kind.ALWAYS_NULL;
        return silent && field.isSetConverted_type() ? converted(field.getConverted_type(), field) : logical;
    }

    /** A converted timestamp has no say on its zone, and the format defines it as UTC. */
    private static TypeAnnotation converted(ConvertedType type, SchemaElement field) {
        return switch (type) {
            case UTF8, ENUM, JSON -> of(Kind.TEXT, 0);
            case MAP, MAP_KEY_VALUE -> of(Kind.MAP, 0);
            case LIST -> of(Kind.LIST, 0);
            case DECIMAL -> new TypeAnnotation(Kind.DECIMAL, field.getPrecision(), field.getScale());
            case DATE -> of(Kind.DATE, 0);
            case TIME_MILLIS -> of(Kind.TIME, 3);
            case TIME_MICROS -> of(Kind.TIME, 6);
            case TIMESTAMP_MILLIS -> of(Kind.TIMESTAMP_UTC, 3);
            case TIMESTAMP_MICROS -> of(Kind.TIMESTAMP_UTC, 6);
            case UINT_8, UINT_16, UINT_32, UINT_64 ->
                of(Kind.UNSIGNED, Byte.SIZE << (type.getValue() - ConvertedType.UINT_8.getValue()));
            case INT_8, INT_16, INT_32, INT_64 ->
                of(Kind.SIGNED, Byte.SIZE << (type.getValue() - ConvertedType.INT_8.getValue()));
            case INTERVAL -> of(Kind.INTERVAL, 0);
            case BSON -> NONE;
        };
    }

    /** A member of the union that is not known here leaves it unset, and says nothing. */
    private static TypeAnnotation logical(LogicalType type) {
        if (!type.isSet()) {
            return NONE;
        }
        return switch (type.getSetField()) {
            case STRING, ENUM, JSON -> of(Kind.TEXT, 0);
            case MAP -> of(Kind.MAP, 0);
            case LIST -> of(Kind.LIST, 0);
            case DECIMAL ->
                new TypeAnnotation(
                        Kind.DECIMAL,
                        type.getDECIMAL().getPrecision(),
                        type.getDECIMAL().getScale());
            case DATE -> of(Kind.DATE, 0);
            case TIME -> time(Kind.TIME, type.getTIME().getUnit());
            case TIMESTAMP ->
                time(
                        type.getTIMESTAMP().isIsAdjustedToUTC() ? Kind.TIMESTAMP_UTC : Kind.TIMESTAMP,
                        type.getTIMESTAMP().getUnit());
            case INTEGER ->
                of(
                        type.getINTEGER().isIsSigned() ? Kind.SIGNED : Kind.UNSIGNED,
                        type.getINTEGER().getBitWidth());
            case UNKNOWN -> of(Kind.ALWAYS_NULL, 0);
            case UUID -> of(Kind.UUID, 0);
            case FLOAT16 -> of(Kind.FLOAT16, 0);
            case VARIANT -> VARIANT;
            case BSON, GEOMETRY, GEOGRAPHY -> NONE;
        };
    }

    private static TypeAnnotation time(Kind kind, TimeUnit unit) {
        if (unit.isSetMILLIS()) {
            return of(kind, 3);
        }
        if (unit.isSetMICROS()) {
            return of(kind, 6);
        }
        return unit.isSetNANOS() ? of(kind, 9) : NONE;
    }
}
