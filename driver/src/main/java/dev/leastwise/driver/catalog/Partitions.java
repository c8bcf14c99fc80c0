package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.filesystem.Locations;
import dev.leastwise.driver.type.SqlType;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The columns that {@code key=value} folders give the files under them. */
final class Partitions {
    private static final Set<String> NULL_MARKERS = Set.of("__HIVE_DEFAULT_PARTITION__", "NULL");
    private static final List<SqlType> TYPES = List.of(SqlType.BIGINT, SqlType.DATE, SqlType.TIMESTAMP);
    private static final int DATE_LENGTH = "2000-01-01".length();

    /**
     * One key.
     *
     * @param values in stored form, by the number of each file that is under such a folder
     */
    record Key(String name, SqlType type, Map<Integer, @Nullable Object> values) {}

    private Partitions() {}

    /** Returns the keys, outermost first. Where a path has a key twice, the inner folder counts. */
    static List<Key> of(List<Part> parts) {
        Map<String, String> names = new LinkedHashMap<>();
        Map<String, Map<Integer, String>> texts = new HashMap<>();
        for (int part = 0; part < parts.size(); part++) {
            for (String folder : parts.get(part).partitions()) {
                int equals = folder.indexOf('=');
                String name = Locations.percentDecode(folder.substring(0, equals));
                names.putIfAbsent(Names.fold(name), name);
                texts.computeIfAbsent(Names.fold(name), key -> new HashMap<>())
                        .put(part, Locations.percentDecode(folder.substring(equals + 1)));
            }
        }
        List<Key> keys = new ArrayList<>();
        names.forEach((folded, name) -> keys.add(typed(name, Objects.requireNonNull(texts.get(folded)))));
        return keys;
    }

    private static Key typed(String name, Map<Integer, String> texts) {
        SqlType type = typeOf(new HashSet<>(texts.values()));
        Map<Integer, @Nullable Object> values = new HashMap<>();
        texts.forEach((part, text) -> values.put(part, NULL_MARKERS.contains(text) ? null : parse(type, text)));
        return new Key(name, type, values);
    }

    private static SqlType typeOf(Set<String> texts) {
        texts.removeAll(NULL_MARKERS);
        texts.remove("");
        for (SqlType type : TYPES) {
            if (!texts.isEmpty() && texts.stream().allMatch(text -> parse(type, text) != null)) {
                return type;
            }
        }
        return SqlType.VARCHAR;
    }

    /** Returns null unless the text is a value of the type. A number with a leading zero is a code, and is not. */
    private static @Nullable Object parse(SqlType type, String text) {
        try {
            return switch (type.kind()) {
                case BIGINT -> Long.toString(Long.parseLong(text)).equals(text) ? Long.valueOf(text) : null;
                case DATE -> Long.valueOf(LocalDate.parse(text).toEpochDay());
                case TIMESTAMP -> micros(text);
                default -> text;
            };
        } catch (NumberFormatException | DateTimeException | ArithmeticException e) {
            return null;
        }
    }

    private static @Nullable Long micros(String text) {
        LocalDateTime time =
                LocalDateTime.parse(text.length() == DATE_LENGTH ? text + "T00:00" : text.replace(' ', 'T'));
        if (time.get(ChronoField.NANO_OF_SECOND) % 1000 != 0) {
            return null;
        }
        return Math.addExact(
                Math.multiplyExact(time.toEpochSecond(ZoneOffset.UTC), 1_000_000L),
                time.get(ChronoField.MICRO_OF_SECOND));
    }
}
