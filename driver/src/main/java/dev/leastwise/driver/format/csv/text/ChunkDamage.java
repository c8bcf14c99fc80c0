package dev.leastwise.driver.format.csv.text;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;

/** A fault in a chunk. It becomes a {@link Failure} once the line on which the chunk starts is known. */
public final class ChunkDamage extends RuntimeException {
    public static final String BACKSLASH_ADVICE = " If the backslash in this row is an escape, set escape=backslash.";

    private static final long serialVersionUID = 1L;
    private static final int LONGEST_EXCERPT = 40;

    private final SqlState state;
    private final int line;

    /** The line counts from 0 at the start of the chunk. */
    public ChunkDamage(SqlState state, int line, String message) {
        super(message, null, false, false);
        this.state = state;
        this.line = line;
    }

    public ChunkDamage withAdvice(String advice) {
        return new ChunkDamage(state, line, getMessage() + advice);
    }

    public Failure in(String file, long firstLine) {
        return new Failure(state, place(file, firstLine + line) + getMessage());
    }

    public static String place(String file, long line) {
        return file + ", line " + line + ": ";
    }

    /** Returns the start of some text from a file, in quotes and without control characters. */
    public static String excerpt(String text) {
        StringBuilder shown = new StringBuilder("\"");
        text.codePoints()
                .limit(LONGEST_EXCERPT)
                .forEach(c -> shown.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return shown.append(shown.length() <= text.length() ? "...\"" : "\"").toString();
    }
}
