package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names of types in the schemas of Delta and Iceberg, which agree on all but timestamp. */
final class DeclaredTypes {
    private static final Pattern DECIMAL = Pattern.compile("decimal\\( *(\\d{1,2}) *, *(\\d{1,2}) *\\)");

    private DeclaredTypes() {}

    /** Returns NULL for a type that is not known here, which leaves it to the files. */
    static SqlType of(Json type, SqlType timestamp) {
        if (type.isObject()) {
            return SqlType.VARCHAR;
        }
        Matcher decimal = DECIMAL.matcher(type.text());
        if (decimal.matches()) {
            int precision = Integer.parseInt(decimal.group(1));
            int scale = Integer.parseInt(decimal.group(2));
            return precision > 0 && scale <= precision ? SqlType.decimal(precision, scale) : SqlType.NULL;
        }
        return switch (type.text()) {
            case "boolean" -> SqlType.BOOLEAN;
            case "byte" -> SqlType.TINYINT;
            case "short" -> SqlType.SMALLINT;
            case "integer", "int" -> SqlType.INTEGER;
            case "long" -> SqlType.BIGINT;
            case "float" -> SqlType.REAL;
            case "double" -> SqlType.DOUBLE;
            case "string", "uuid", "variant" -> SqlType.VARCHAR;
            case "binary" -> SqlType.VARBINARY;
            case "date" -> SqlType.DATE;
            case "time" -> SqlType.TIME;
            case "timestamp" -> timestamp;
            case "timestamp_ntz" -> SqlType.TIMESTAMP;
            case "timestamptz" -> SqlType.TIMESTAMP_TZ;
            case "timestamp_ns" -> SqlType.TIMESTAMP_NANOS;
            case "timestamptz_ns" -> SqlType.TIMESTAMP_TZ_NANOS;
            default -> SqlType.NULL;
        };
    }

    /** Returns the fields of every struct within a type. */
    static List<Json> nestedFields(Json type) {
        List<Json> fields = new ArrayList<>();
        if (type.isObject()) {
            for (Json field : type.get("fields").items()) {
                fields.add(field);
                fields.addAll(nestedFields(field.get("type")));
            }
            for (String inner : List.of("elementType", "keyType", "valueType", "element", "key", "value")) {
                fields.addAll(nestedFields(type.get(inner)));
            }
        }
        return fields;
    }
}
