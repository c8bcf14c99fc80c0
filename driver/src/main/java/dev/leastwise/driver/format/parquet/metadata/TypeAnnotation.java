package dev.leastwise.driver.format.parquet.metadata;

import static dev.leastwise.driver.format.parquet.metadata.ThriftReader.END;

/**
 * What stored values mean: a logical type, or the older converted type.
 *
 * @param size the bits of an integer, the digits of a decimal, or the digits after the second of a time
 * @param scale the digits after the point of a decimal
 */
record TypeAnnotation(Kind kind, int size, int scale) {
    static final TypeAnnotation NONE = new TypeAnnotation(Kind.NONE, 0, 0);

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
        INTERVAL
    }

    private static TypeAnnotation of(Kind kind, int size) {
        return new TypeAnnotation(kind, size, 0);
    }

    /** Takes a number of the format's ConvertedType. */
    static TypeAnnotation converted(int number, int precision, int scale) {
        return switch (number) {
            case 0, 4, 19 -> of(Kind.TEXT, 0); // UTF8, ENUM, JSON
            case 1, 2 -> of(Kind.MAP, 0);
            case 3 -> of(Kind.LIST, 0);
            case 5 -> new TypeAnnotation(Kind.DECIMAL, precision, scale);
            case 6 -> of(Kind.DATE, 0);
            case 7, 8 -> of(Kind.TIME, number == 7 ? 3 : 6);
            case 9, 10 -> of(Kind.TIMESTAMP, number == 9 ? 3 : 6);
            case 11, 12, 13, 14 -> of(Kind.UNSIGNED, Byte.SIZE << (number - 11));
            case 15, 16, 17, 18 -> of(Kind.SIGNED, Byte.SIZE << (number - 15));
            case 21 -> of(Kind.INTERVAL, 0);
            default -> NONE;
        };
    }

    /** Reads the format's LogicalType union. A member that is not known here says nothing. */
    static TypeAnnotation read(ThriftReader in) {
        TypeAnnotation found = NONE;
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            found = switch (id) {
                case 5 -> readDecimal(in);
                case 7, 8 -> readTime(in, id == 8);
                case 10 -> readInteger(in);
                default -> {
                    in.skip();
                    yield of(kindWithoutParameters(id), 0);
                }
            };
        }
        return found;
    }

    private static Kind kindWithoutParameters(int member) {
        return switch (member) {
            case 1, 4, 12 -> Kind.TEXT; // STRING, ENUM, JSON
            case 2 -> Kind.MAP;
            case 3 -> Kind.LIST;
            case 6 -> Kind.DATE;
            case 11 -> Kind.ALWAYS_NULL;
            case 14 -> Kind.UUID;
            case 15 -> Kind.FLOAT16;
            default -> Kind.NONE;
        };
    }

    private static TypeAnnotation readDecimal(ThriftReader in) {
        int scale = 0;
        int precision = 0;
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            switch (id) {
                case 1 -> scale = in.int32();
                case 2 -> precision = in.int32();
                default -> in.skip();
            }
        }
        return new TypeAnnotation(Kind.DECIMAL, precision, scale);
    }

    private static TypeAnnotation readInteger(ThriftReader in) {
        int bits = 0;
        boolean signed = true;
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            switch (id) {
                case 1 -> bits = in.int32();
                case 2 -> signed = in.bool();
                default -> in.skip();
            }
        }
        return of(signed ? Kind.SIGNED : Kind.UNSIGNED, bits);
    }

    private static TypeAnnotation readTime(ThriftReader in, boolean timestamp) {
        boolean utc = false;
        int digits = 0;
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            switch (id) {
                case 1 -> utc = in.bool();
                case 2 -> digits = readUnit(in);
                default -> in.skip();
            }
        }
        Kind timestampKind = utc ? Kind.TIMESTAMP_UTC : Kind.TIMESTAMP;
        return digits == 0 ? NONE : of(timestamp ? timestampKind : Kind.TIME, digits);
    }

    /** Returns 3, 6 or 9 for milliseconds, microseconds or nanoseconds, and 0 for any other unit. */
    private static int readUnit(ThriftReader in) {
        int digits = 0;
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            in.skip();
            digits = id >= 1 && id <= 3 ? 3 * id : 0;
        }
        return digits;
    }
}
