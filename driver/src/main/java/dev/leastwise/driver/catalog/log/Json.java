package dev.leastwise.driver.catalog.log;

import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.leastwise.engine.Budget;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON value. A null and a missing member are both absent. Asking for another kind of value is a {@link LogFault}. */
final class Json {
    private static final int DEEPEST = 200;
    private static final int VALUE_BYTES = 160;

    /** Of the member that this is, or is in, for messages. */
    private final String name;

    /** Numbers and booleans too, as they are written. */
    private @Nullable String text;

    private @Nullable List<Json> items;
    private @Nullable Map<String, Json> members;

    private Json(String name) {
        this.name = name;
    }

    static Json parse(String name, String text, Budget budget) {
        budget.reserve(2L * text.length());
        return parse(name, new StringReader(text), budget);
    }

    /** Reads one value that fills the input. It charges for the structure, and the caller for the characters. */
    static Json parse(String name, Reader input, Budget budget) {
        try {
            JsonReader reader = new JsonReader(input);
            Json value = read(name, reader, 0, budget);
            if (reader.peek() != JsonToken.END_DOCUMENT) {
                throw new LogFault(name + " has more than one value");
            }
            return value;
        } catch (IOException | NumberFormatException e) {
            // Older versions of Gson, which Hadoop may bring, throw the latter for a bad escape.
            throw new LogFault(name + " is not valid JSON", e);
        }
    }

    private static Json read(String name, JsonReader reader, int depth, Budget budget) throws IOException {
        if (depth > DEEPEST) {
            throw new LogFault(LogFault.excerpt(name) + " is nested too deeply");
        }
        budget.reserve(VALUE_BYTES);
        Json value = new Json(name);
        switch (reader.peek()) {
            case BEGIN_OBJECT -> {
                value.members = new LinkedHashMap<>();
                for (reader.beginObject(); reader.hasNext(); ) {
                    String member = reader.nextName();
                    value.members.put(member, read(member, reader, depth + 1, budget));
                }
                reader.endObject();
            }
            case BEGIN_ARRAY -> {
                value.items = new ArrayList<>();
                for (reader.beginArray(); reader.hasNext(); ) {
                    value.items.add(read(name, reader, depth + 1, budget));
                }
                reader.endArray();
            }
            case NULL -> reader.nextNull();
            case BOOLEAN -> value.text = Boolean.toString(reader.nextBoolean());
            default -> value.text = reader.nextString();
        }
        return value;
    }

    boolean isPresent() {
        return text != null || items != null || members != null;
    }

    boolean isObject() {
        return members != null;
    }

    Json get(String member) {
        Json value = members().get(member);
        return value == null ? new Json(member) : value;
    }

    /** Returns none for an absent value. */
    Map<String, Json> members() {
        return members != null ? members : absent(Map.of(), "an object");
    }

    /** Returns none for an absent value. */
    List<Json> items() {
        return items != null ? items : absent(List.of(), "a list");
    }

    String text() {
        if (!isPresent()) {
            throw new LogFault(LogFault.excerpt(name) + " is missing");
        }
        return textOr("");
    }

    String textOr(String otherwise) {
        return text != null ? text : absent(otherwise, "a text");
    }

    long whole() {
        try {
            return Long.parseLong(text());
        } catch (NumberFormatException e) {
            throw new LogFault(name + " is not a whole number", e);
        }
    }

    long wholeOr(long otherwise) {
        return isPresent() ? whole() : otherwise;
    }

    private <T> T absent(T otherwise, String expected) {
        if (isPresent()) {
            throw new LogFault(LogFault.excerpt(name) + " is not " + expected);
        }
        return otherwise;
    }
}
