package dev.leastwise.driver.sql.parser;

import dev.leastwise.driver.sql.syntax.StatementSyntax;
import dev.leastwise.engine.memory.LruCache;
import org.jspecify.annotations.Nullable;

/** The statements that were parsed last, by {@link Tokens#shape}. A tree takes memory in proportion to its text. */
public final class SyntaxCache {
    private static final int MOST_STATEMENTS = 512;
    private static final int MOST_CHARACTERS = 1 << 19;

    private final LruCache<String, StatementSyntax> statements = new LruCache<>(MOST_CHARACTERS);

    public @Nullable StatementSyntax get(String shape) {
        return statements.get(shape);
    }

    public void put(String shape, StatementSyntax statement) {
        statements.put(shape, statement, Math.max(shape.length(), MOST_CHARACTERS / MOST_STATEMENTS));
    }
}
