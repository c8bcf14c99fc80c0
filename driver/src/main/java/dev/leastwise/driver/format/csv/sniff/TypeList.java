package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.type.SqlType;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the value of the {@code types} override. A name may hold anything but a colon that a type follows. */
final class TypeList {
    private TypeList() {}

    static String canonical(String list) {
        StringJoiner canonical = new StringJoiner(",");
        parse(list).forEach((name, type) -> canonical.add(name + ":" + type));
        return canonical.toString();
    }

    /** Returns the types by folded name. */
    static Map<String, SqlType> parse(String list) {
        Map<String, SqlType> types = new TreeMap<>();
        if (list.isBlank()) {
            return types;
        }
        Matcher entry = Pattern.compile("\\G(.+?):([A-Za-z ]++)(?:\\( *(\\d{1,3}) *(?:, *(\\d{1,3}) *)?\\))? *(?:,|$)")
                .matcher(list);
        int end = 0;
        while (entry.find()) {
            SqlType type = type(entry.group(2).strip().toUpperCase(Locale.ROOT), entry.group(3), entry.group(4));
            if (type == null || types.put(Names.fold(entry.group(1).strip()), type) != null) {
                throw bad(entry.group());
            }
            end = entry.end();
        }
        if (!list.substring(end).isBlank()) {
            throw bad(list.substring(end));
        }
        return types;
    }

    private static @Nullable SqlType type(String name, @Nullable String digits, @Nullable String decimals) {
        if (digits != null) {
            int precision = Integer.parseInt(digits);
            int scale = decimals == null ? 0 : Integer.parseInt(decimals);
            return name.equals("DECIMAL") && precision >= Math.max(1, scale) ? SqlType.decimal(precision, scale) : null;
        }
        return switch (name) {
            case "BOOLEAN" -> SqlType.BOOLEAN;
            case "BIGINT" -> SqlType.BIGINT;
            case "DOUBLE" -> SqlType.DOUBLE;
            case "DATE" -> SqlType.DATE;
            case "TIME" -> SqlType.TIME;
            case "TIMESTAMP" -> SqlType.TIMESTAMP;
            case "TIMESTAMPTZ", "TIMESTAMP WITH TIME ZONE" -> SqlType.TIMESTAMP_TZ;
            case "VARCHAR" -> SqlType.VARCHAR;
            default -> null;
        };
    }

    private static Failure bad(String entry) {
        return new Failure(
                SqlState.BAD_ARGUMENT,
                "types cannot hold " + ChunkDamage.excerpt(entry)
                        + ". Give each column once, as name:TYPE, with BOOLEAN, BIGINT,"
                        + " DECIMAL(p,s), DOUBLE, DATE, TIME, TIMESTAMP, TIMESTAMPTZ or VARCHAR.");
    }
}
