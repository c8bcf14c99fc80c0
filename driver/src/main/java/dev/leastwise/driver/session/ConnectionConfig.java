package dev.leastwise.driver.session;

import dev.leastwise.driver.catalog.Catalog;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.csv.sniff.CsvOptions;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a URL and its properties say together. Keys ignore case, and the URL wins where both give one. */
public record ConnectionConfig(Settings settings, Control.Progress progress) {
    /** The property under which the command line puts a {@link Control.Progress}. It is not a key of the URL. */
    public static final String PROGRESS = "progress";

    public static final String STRICT = "strict";

    private static final String MEMORY_LIMIT = "memoryLimit";
    private static final String SEED = "seed";
    private static final String UNITS = "kmgt";

    /** Returns each key with one sentence on what it takes. */
    public static Map<String, String> keys() {
        Map<String, String> keys = new LinkedHashMap<>();
        keys.put(STRICT, "With true, a query that has no direct access is refused instead of answered with a warning.");
        keys.put(
                MEMORY_LIMIT,
                "The most memory for columns and indexes, such as 512m or 2GB. By default 60% of the heap.");
        keys.put(SEED, "A whole number that makes ORDER BY random() repeatable.");
        keys.put(
                Catalog.RAW_FILES,
                "With true, the log of a Delta, Iceberg or Hudi table is ignored, so deleted rows may come back.");
        keys.putAll(CsvOptions.keys());
        return keys;
    }

    /** Fails on an unknown key in the URL. Unknown properties are ignored, since clients add their own. */
    public static ConnectionConfig parse(String url, Properties properties) {
        ConnectionUrl parts = ConnectionUrl.parse(url);
        if (parts.location().isBlank()) {
            throw new Failure(
                    SqlState.CANNOT_CONNECT,
                    "The URL names no folder. Write " + ConnectionUrl.PREFIX + "/path/to/folder, or "
                            + ConnectionUrl.PREFIX + ". for the current one.");
        }
        parts.options().keySet().forEach(ConnectionConfig::checkKey);
        Map<String, String> values = values(parts, properties);
        boolean strict = Boolean.TRUE.equals(flag(values, STRICT));
        Boolean rawFiles = flag(values, Catalog.RAW_FILES);
        long memoryLimit = memoryLimit(take(values, MEMORY_LIMIT));
        Long seed = seed(take(values, SEED));
        return new ConnectionConfig(
                new Settings(parts.location(), strict, memoryLimit, seed, rawFiles, CsvOptions.parse(values)),
                properties.get(PROGRESS) instanceof Control.Progress progress ? progress : Control.Progress.NONE);
    }

    /** Returns the unchecked values of the known keys that are given, spelt as in {@link #keys}. */
    public static Map<String, String> values(ConnectionUrl url, Properties properties) {
        Map<String, Object> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        // The first loop sees the defaults of the properties, and the second their values that are not strings.
        for (String name : properties.stringPropertyNames()) {
            given.put(name, properties.getProperty(name));
        }
        for (Map.Entry<Object, Object> entry : properties.entrySet()) {
            given.put(entry.getKey().toString(), entry.getValue());
        }
        // A field that was cleared in a client's form arrives as an empty value.
        given.values().removeIf(""::equals);
        given.putAll(url.options());
        Map<String, String> values = new HashMap<>();
        for (String key : keys().keySet()) {
            Object value = given.get(key);
            if (value != null) {
                values.put(key, value.toString());
            }
        }
        return values;
    }

    private static void checkKey(String key) {
        Set<String> known = keys().keySet();
        if (known.stream().noneMatch(key::equalsIgnoreCase)) {
            throw new Failure(
                    SqlState.CANNOT_CONNECT,
                    "The URL has an unknown key, " + key + "." + Names.suggestion(key, known) + " The keys are "
                            + String.join(", ", known) + ".");
        }
    }

    /** Removes a value, and returns it or else an empty one, which asks for the default. */
    private static String take(Map<String, String> values, String key) {
        return Objects.requireNonNullElse(values.remove(key), "").strip();
    }

    private static @Nullable Boolean flag(Map<String, String> values, String key) {
        String value = take(values, key);
        return switch (Names.fold(value)) {
            case "true", "false" -> Boolean.valueOf(value);
            case "" -> null;
            default -> throw badValue(key, value, "true or false");
        };
    }

    private static long memoryLimit(String value) {
        if (value.isEmpty()) {
            return Settings.defaultMemoryLimit();
        }
        Matcher size = Pattern.compile("(\\d{1,19}(?:\\.\\d{1,19})?) *(?:([kmgt])(?:i?b)?|b|bytes)?")
                .matcher(Names.fold(value));
        if (size.matches()) {
            int shift = size.group(2) == null ? 0 : 10 * (1 + UNITS.indexOf(size.group(2)));
            BigInteger bytes = new BigDecimal(size.group(1))
                    .multiply(BigDecimal.valueOf(1L << shift))
                    .toBigInteger();
            if (bytes.signum() > 0 && bytes.bitLength() < Long.SIZE) {
                return bytes.longValue();
            }
        }
        throw badValue(MEMORY_LIMIT, value, "a size above zero, such as 512m, 2GB or a number of bytes");
    }

    private static @Nullable Long seed(String value) {
        try {
            return value.isEmpty() ? null : Long.valueOf(value);
        } catch (NumberFormatException e) {
            throw badValue(SEED, value, "a whole number of at most 64 bits");
        }
    }

    private static Failure badValue(String key, String value, String expected) {
        return new Failure(SqlState.CANNOT_CONNECT, key + " is '" + value + "', but must be " + expected + ".");
    }
}
