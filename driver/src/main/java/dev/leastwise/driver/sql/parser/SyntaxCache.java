package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.sql.syntax.StatementSyntax;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The statements that were parsed last, by {@link Tokens#shape}. A tree takes memory in proportion to its text. */
public final class SyntaxCache {
    private static final int MOST_STATEMENTS = 512;
    private static final int MOST_CHARACTERS = 1 << 19;

    private final Map<String, StatementSyntax> byLastUse = new LinkedHashMap<>(16, 0.75f, true);
    private int characters;

    public synchronized @Nullable StatementSyntax get(String shape) {
        return byLastUse.get(shape);
    }

    public synchronized void put(String shape, StatementSyntax statement) {
        if (shape.length() > MOST_CHARACTERS || byLastUse.put(shape, statement) != null) {
            return;
        }
        characters += shape.length();
        Iterator<String> oldest = byLastUse.keySet().iterator();
        while (characters > MOST_CHARACTERS || byLastUse.size() > MOST_STATEMENTS) {
            characters -= oldest.next().length();
            oldest.remove();
        }
    }
}
