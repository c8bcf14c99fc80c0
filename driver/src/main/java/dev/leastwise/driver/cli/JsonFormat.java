package dev.leastwise.driver.cli;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Every row as an object in one array, a row to a line. Numbers keep all their digits. */
final class JsonFormat implements Format {
    private final Console console;

    JsonFormat(Console console) {
        this.console = console;
    }

    @Override
    public void write(TextRows rows) throws SQLException {
        List<TextRows.Heading> headings = rows.headings();
        String[] openings = openings(headings);
        boolean any = false;
        while (rows.next()) {
            console.print(any ? ",\n" : "[\n");
            any = true;
            for (int column = 0; column < openings.length; column++) {
                console.print(openings[column]);
                printValue(rows.text(column), headings.get(column).kind());
            }
            console.print('}');
        }
        console.print(any ? "\n]\n" : "[]\n");
    }

    /** Returns what stands before each value. A repeated label is numbered, since readers keep one value per key. */
    private static String[] openings(List<TextRows.Heading> headings) {
        Set<String> taken = new HashSet<>();
        for (TextRows.Heading heading : headings) {
            taken.add(heading.label());
        }
        Map<String, Integer> lastSuffix = new HashMap<>();
        String[] openings = new String[headings.size()];
        for (int column = 0; column < openings.length; column++) {
            String label = headings.get(column).label();
            String key = label;
            if (lastSuffix.putIfAbsent(label, 0) != null) {
                do {
                    key = label + "_" + lastSuffix.merge(label, 1, Integer::sum);
                } while (!taken.add(key));
            }
            openings[column] = (column == 0 ? "{\"" : ",\"") + escape(key) + "\":";
        }
        return openings;
    }

    private void printValue(@Nullable String text, TextRows.Kind kind) {
        if (text == null) {
            console.print("null");
        } else if (kind == TextRows.Kind.BOOLEAN || (kind == TextRows.Kind.NUMBER && TextRows.isFinite(text))) {
            console.print(text);
        } else {
            console.print('"');
            console.print(escape(text));
            console.print('"');
        }
    }

    /** The escapes that make text safe for a terminal are JSON's own, so they lose nothing. */
    private static String escape(String text) {
        return TerminalText.escape(text.replace("\\", "\\\\").replace("\"", "\\\""));
    }
}
