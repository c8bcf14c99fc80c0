package dev.leastwise.jdbc;

import dev.leastwise.driver.common.Names;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pattern of DatabaseMetaData: % is any text, _ any character, and a backslash escapes them. It ignores case. */
final class NamePattern {
    static final char ESCAPE = '\\';

    private static final int ANY_TEXT = -1;
    private static final int ANY_CHARACTER = -2;

    /** Code points and wildcards. */
    private final int[] parts;

    /** Takes null as matching everything. */
    NamePattern(@Nullable String pattern) {
        int[] written = Names.fold(pattern == null ? "%" : pattern).codePoints().toArray();
        IntStream.Builder read = IntStream.builder();
        int at = 0;
        while (at < written.length) {
            int next = written[at++];
            if (next == ESCAPE && at < written.length && "%_\\".indexOf(written[at]) >= 0) {
                read.add(written[at++]);
            } else {
                read.add(next == '%' ? ANY_TEXT : next == '_' ? ANY_CHARACTER : next);
            }
        }
        parts = read.build().toArray();
    }

    boolean matches(String name) {
        int[] text = Names.fold(name).codePoints().toArray();
        // Whether the parts so far match the prefix of each length.
        boolean[] matched = new boolean[text.length + 1];
        matched[0] = true;
        for (int part : parts) {
            if (part == ANY_TEXT) {
                for (int length = 1; length <= text.length; length++) {
                    matched[length] |= matched[length - 1];
                }
            } else {
                for (int length = text.length; length > 0; length--) {
                    matched[length] = matched[length - 1] && (part == ANY_CHARACTER || part == text[length - 1]);
                }
                matched[0] = false;
            }
        }
        return matched[text.length];
    }
}
