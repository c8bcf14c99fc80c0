package dev.leastwise.driver.scripts;

import java.math.BigDecimal;
import java.sql.Date;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** How a script writes values. The two drivers' own {@code getString} differ, so this starts from their objects. */
final class ScriptValues {
    private ScriptValues() {}

    static String text(ResultSet result, int column) throws SQLException {
        Object value = result.getObject(column);
        if (value instanceof Timestamp) {
            return text(result.getObject(column, LocalDateTime.class));
        }
        if (value instanceof OffsetDateTime moment) {
            return text(moment.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime()) + "+00";
        }
        if (value instanceof Time || value instanceof LocalTime) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(result.getObject(column, LocalTime.class));
        }
        if (value instanceof BigDecimal decimal) {
            return decimal.toPlainString();
        }
        return value == null ? "NULL" : value.equals("") ? "''" : value.toString();
    }

    private static String text(LocalDateTime moment) {
        return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(moment).replace('T', ' ');
    }

    /** Reads a line such as {@code Integer 7}. */
    static Object parameter(String line) {
        String[] words = line.split(" +", 2);
        return switch (words[0]) {
            case "NULL" -> null;
            case "Boolean" -> Boolean.valueOf(words[1]);
            case "Integer" -> Integer.valueOf(words[1]);
            case "Long" -> Long.valueOf(words[1]);
            case "Double" -> Double.valueOf(words[1]);
            case "BigDecimal" -> new BigDecimal(words[1]);
            case "String" -> words[1];
            case "Date" -> Date.valueOf(words[1]);
            case "Timestamp" -> Timestamp.valueOf(words[1]);
            case "OffsetDateTime" -> OffsetDateTime.parse(words[1]);
            default -> throw new IllegalArgumentException("No parameter has the class " + words[0]);
        };
    }
}
