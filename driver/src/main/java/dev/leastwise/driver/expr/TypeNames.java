package dev.leastwise.driver.expr;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.type.SqlType;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The names by which a CAST may call the types. */
final class TypeNames {
    static final SqlType HUGEINT = SqlType.decimal(38, 0);

    private static final SqlType DEFAULT_DECIMAL = SqlType.decimal(18, 3);
    private static final int REAL_BITS = 24;
    private static final Map<String, SqlType> TYPES = new TreeMap<>();

    static {
        name(SqlType.BOOLEAN, "boolean", "bool", "logical");
        name(SqlType.TINYINT, "tinyint", "int1");
        name(SqlType.SMALLINT, "smallint", "int2", "int16", "short", "utinyint");
        name(SqlType.INTEGER, "integer", "int", "int4", "int32", "signed", "usmallint");
        name(SqlType.BIGINT, "bigint", "int8", "int64", "long", "uinteger");
        name(SqlType.decimal(20, 0), "ubigint");
        name(HUGEINT, "hugeint", "int128");
        name(DEFAULT_DECIMAL, "decimal", "dec", "numeric");
        name(SqlType.REAL, "real", "float", "float4");
        name(SqlType.DOUBLE, "double", "double precision", "float8");
        name(SqlType.VARCHAR, "varchar", "text", "string", "char", "character", "character varying", "char varying");
        name(SqlType.VARCHAR, "nvarchar", "nchar", "bpchar", "longvarchar", "clob");
        name(SqlType.VARBINARY, "varbinary", "binary", "blob", "bytea", "longvarbinary");
        name(SqlType.DATE, "date");
        name(SqlType.TIME, "time", "time without time zone");
        name(SqlType.TIMESTAMP, "timestamp", "datetime", "timestamp without time zone", "timestamp_us");
        name(SqlType.TIMESTAMP_NANOS, "timestamp_ns");
        name(SqlType.TIMESTAMP_TZ, "timestamptz", "timestamp with time zone");
    }

    private TypeNames() {}

    static SqlType resolve(String name, List<Integer> arguments) {
        SqlType type = TYPES.get(String.join(" ", Names.fold(name).strip().split("\\s+", -1)));
        if (type == null) {
            throw new Failure(
                    SqlState.WRONG_TYPE, "There is no type " + name + "." + Names.suggestion(name, TYPES.keySet()));
        } else if (arguments.isEmpty()) {
            return type;
        }
        int size = arguments.get(0);
        if (type.equals(DEFAULT_DECIMAL) && arguments.size() <= 2) {
            return decimal(size, arguments.size() == 2 ? arguments.get(1) : 0);
        } else if (arguments.size() == 1) {
            if (type.equals(SqlType.REAL)) {
                return size <= REAL_BITS ? type : SqlType.DOUBLE;
            } else if (type.isTimestamp()) {
                return size <= type.scale() ? type : new SqlType(type.kind(), 0, SqlType.TIMESTAMP_NANOS.scale());
            } else if (!type.isNumber()) {
                return type;
            }
        }
        throw new Failure(SqlState.WRONG_TYPE, "The type " + name + " does not take " + arguments + ". Leave it out.");
    }

    private static SqlType decimal(int precision, int scale) {
        if (precision < 1 || scale < 0 || scale > precision) {
            throw new Failure(
                    SqlState.WRONG_TYPE,
                    SqlType.decimal(precision, scale)
                            + " needs at least one digit, and a scale from 0 to its precision.");
        }
        return Decimals.type(precision, scale);
    }

    private static void name(SqlType type, String... names) {
        for (String name : names) {
            TYPES.put(name, type);
        }
    }
}
