package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.format.parquet.metadata.UnfitValue;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The JSON text of one value while it is being written. It asks the budget as it grows. */
final class JsonText {

    /** Its UTF-8 then still fits in an array. */
    private static final int MOST_CHARACTERS = 1 << 29;

    /** In the builder, in the string and in UTF-8. */
    private static final int BYTES_PER_CHARACTER = 6;

    private static final int CHARACTERS_PER_CHECKPOINT = 1 << 16;

    private final Budget budget;
    private final StringBuilder text = new StringBuilder();
    private long reservedCharacters;
    private long nextCheckpoint;

    JsonText(Budget budget) {
        this.budget = budget;
    }

    int length() {
        return text.length();
    }

    /** Removes and returns the text from {@code start} on. */
    String cut(int start) {
        String tail = text.substring(start);
        text.setLength(start);
        nextCheckpoint = Math.min(nextCheckpoint, (long) start + CHARACTERS_PER_CHECKPOINT);
        return tail;
    }

    void raw(String json) {
        makeRoom(json.length());
        text.append(json);
    }

    /** Starts an item or a member, with a comma unless it is the first. */
    void separate() {
        char last = text.charAt(text.length() - 1);
        if (last != '[' && last != '{') {
            raw(",");
        }
    }

    /** Starts a member of an object. */
    void key(String name) {
        separate();
        string(name);
        raw(":");
    }

    /** Writes numbers with all their digits. JSON has no NaN or infinity, so those become strings. */
    void value(SqlType type, @Nullable Object stored) {
        if (stored == null) {
            raw("null");
            return;
        }
        String printed = Values.toText(type, stored);
        boolean number = type.isNumber() && !(stored instanceof Double real && !Double.isFinite(real));
        if (number || type.kind() == SqlType.Kind.BOOLEAN) {
            raw(printed);
        } else {
            string(printed);
        }
    }

    void string(String value) {
        makeRoom(value.length() + 2L);
        text.append('"');
        for (int i = 0; i < value.length(); i++) {
            char next = value.charAt(i);
            switch (next) {
                case '"', '\\' -> raw("\\" + next);
                case '\n' -> raw("\\n");
                case '\r' -> raw("\\r");
                case '\t' -> raw("\\t");
                default -> {
                    if (next < ' ') {
                        raw("\\u" + HexFormat.of().toHexDigits(next));
                    } else {
                        text.append(next);
                    }
                }
            }
        }
        text.append('"');
    }

    /** Makes the value that was written from {@code start} a string, as the key of an object has to be. */
    void quoteFrom(int start) {
        if (text.charAt(start) != '"') {
            string(cut(start));
        }
    }

    private void makeRoom(long characters) {
        long needed = text.length() + characters;
        if (needed > MOST_CHARACTERS) {
            throw new UnfitValue("a nested value is longer than " + MOST_CHARACTERS + " characters as JSON");
        }
        if (needed >= nextCheckpoint) {
            budget.checkpoint();
            nextCheckpoint = needed + CHARACTERS_PER_CHECKPOINT;
        }
        if (needed > reservedCharacters) {
            budget.reserve(BYTES_PER_CHARACTER * (2 * needed - reservedCharacters));
            reservedCharacters = 2 * needed;
        }
    }
}
