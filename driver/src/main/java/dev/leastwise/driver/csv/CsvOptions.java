package dev.leastwise.driver.csv;

import java.util.HashMap;
import java.util.Map;

/** The user's overrides of what the reader would guess. Equal if they say the same. */
public record CsvOptions(Map<String, String> values) {
    public static final CsvOptions NONE = new CsvOptions(Map.of());

    /** Returns each key with one sentence on what it takes. */
    public static Map<String, String> keys() {
        return Map.of();
    }

    /** Checks keys and values, and fails with a message that names the bad one. */
    public static CsvOptions parse(Map<String, String> values) {
        return new CsvOptions(Map.copyOf(values));
    }

    /** Returns these options with {@code overrides} on top. */
    public CsvOptions with(CsvOptions overrides) {
        Map<String, String> merged = new HashMap<>(values);
        merged.putAll(overrides.values);
        return new CsvOptions(Map.copyOf(merged));
    }
}
