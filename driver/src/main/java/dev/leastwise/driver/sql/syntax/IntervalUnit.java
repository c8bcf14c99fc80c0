package dev.leastwise.driver.sql.syntax;

import dev.leastwise.driver.common.Names;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A unit of an INTERVAL, as a number of months, days or microseconds. */
public record IntervalUnit(String field, long size) {
    private static final Map<String, IntervalUnit> UNITS = Map.ofEntries(
            Map.entry("century", new IntervalUnit("month", 1200)),
            Map.entry("decade", new IntervalUnit("month", 120)),
            Map.entry("year", new IntervalUnit("month", 12)),
            Map.entry("quarter", new IntervalUnit("month", 3)),
            Map.entry("month", new IntervalUnit("month", 1)),
            Map.entry("week", new IntervalUnit("day", 7)),
            Map.entry("day", new IntervalUnit("day", 1)),
            Map.entry("hour", new IntervalUnit("microsecond", 3_600_000_000L)),
            Map.entry("minute", new IntervalUnit("microsecond", 60_000_000)),
            Map.entry("second", new IntervalUnit("microsecond", 1_000_000)),
            Map.entry("millisecond", new IntervalUnit("microsecond", 1000)),
            Map.entry("microsecond", new IntervalUnit("microsecond", 1)));

    public static @Nullable IntervalUnit named(String word) {
        return UNITS.get(singular(word));
    }

    public static boolean isUnit(String word) {
        return UNITS.containsKey(singular(word));
    }

    public static String singular(String word) {
        String unit = Names.fold(word);
        return unit.endsWith("s") ? unit.substring(0, unit.length() - 1) : unit;
    }
}
