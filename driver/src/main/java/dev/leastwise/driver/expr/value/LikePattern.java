package dev.leastwise.driver.expr.value;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.engine.parallel.Watch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A LIKE pattern, as the pieces between its percent signs. Each piece takes its first match, with no way back. */
public final class LikePattern {
    private static final int ANY = -1;

    /**
     * A stretch without percent signs.
     *
     * @param literal the same as text, or null if it has an underscore
     */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Piece(int[] codePoints, @Nullable String literal) {
        static Piece of(int[] buffer, int length) {
            int[] codePoints = Arrays.copyOf(buffer, length);
            boolean wild = Arrays.stream(codePoints).anyMatch(c -> c == ANY);
            return new Piece(codePoints, wild ? null : new String(codePoints, 0, length));
        }

        /** Returns where a match that starts at {@code start} ends, or -1. */
        int matchAt(String text, int start) {
            int at = start;
            for (int wanted : codePoints) {
                if (at == text.length() || (wanted != ANY && wanted != text.codePointAt(at))) {
                    return -1;
                }
                at += Character.charCount(text.codePointAt(at));
            }
            return at;
        }

        /** Returns where the first match from {@code start} on ends, or -1. */
        int find(String text, int start) {
            if (literal != null) {
                int found = TextSearch.indexOf(text, literal, start);
                return found < 0 ? -1 : found + literal.length();
            }
            for (int at = start; at + codePoints.length <= text.length(); at = text.offsetByCodePoints(at, 1)) {
                if (codePoints.length > TextSearch.SHORT) {
                    Watch.checkpoint();
                }
                int end = matchAt(text, at);
                if (end >= 0) {
                    return end;
                }
            }
            return -1;
        }
    }

    private final List<Piece> pieces = new ArrayList<>();
    private final boolean anyCase;

    public LikePattern(String pattern, String escape, boolean anyCase) {
        this.anyCase = anyCase;
        if (Texts.length(escape) > 1) {
            throw new Failure(SqlState.BAD_ARGUMENT, "The ESCAPE of LIKE must be one character, or empty.");
        }
        int[] buffer = new int[pattern.length()];
        int length = 0;
        boolean escaped = false;
        for (int c : pattern.codePoints().toArray()) {
            if (!escaped && escape.indexOf(c) == 0) {
                escaped = true;
            } else if (!escaped && c == '%') {
                pieces.add(Piece.of(buffer, length));
                length = 0;
            } else {
                buffer[length++] = !escaped && c == '_' ? ANY : anyCase ? Character.toLowerCase(c) : c;
                escaped = false;
            }
        }
        if (escaped) {
            throw new Failure(
                    SqlState.BAD_ARGUMENT,
                    "The LIKE pattern " + Texts.quote(pattern) + " ends with its escape character. Double it.");
        }
        pieces.add(Piece.of(buffer, length));
    }

    public boolean matches(String original) {
        String text = anyCase ? Texts.lower(original) : original;
        int last = pieces.size() - 1;
        int at = pieces.get(0).matchAt(text, 0);
        if (last == 0) {
            return at == text.length();
        }
        for (int i = 1; i < last && at >= 0; i++) {
            at = pieces.get(i).find(text, at);
        }
        Piece tail = pieces.get(last);
        int needed = tail.codePoints().length;
        return at >= 0
                && text.codePointCount(at, text.length()) >= needed
                && tail.matchAt(text, text.offsetByCodePoints(text.length(), -needed)) >= 0;
    }
}
