package dev.leastwise.driver.expr.value;

import dev.leastwise.engine.parallel.Watch;
import java.util.Set;

/** Searches that can be cancelled. One of a long text for another can take time in proportion to both their lengths. */
public final class TextSearch {
    /** The functions that search. */
    public static final Set<String> FUNCTIONS = Set.of(
            "like",
            "ilike",
            "regexp_matches",
            "regexp_full_match",
            "regexp_replace",
            "regexp_extract",
            "replace",
            "strpos",
            "locate",
            "contains",
            "split_part",
            "trim",
            "ltrim",
            "rtrim");

    /** With no more characters than this on one side, a search is quick whatever the other. */
    static final int SHORT = 64;

    private TextSearch() {}

    /** Does as {@link String#indexOf(String, int)}. */
    public static int indexOf(String text, String needle, int from) {
        if (needle.length() <= SHORT) {
            return text.indexOf(needle, from);
        }
        String head = needle.substring(0, SHORT);
        int at = text.indexOf(head, from);
        while (at >= 0 && !text.startsWith(needle, at)) {
            Watch.checkpoint();
            at = text.indexOf(head, at + 1);
        }
        return at;
    }

    /** Returns whether a code point is one of some. */
    public static boolean isAmong(int codePoint, String characters) {
        if (characters.length() > SHORT) {
            Watch.checkpoint();
        }
        return characters.indexOf(codePoint) >= 0;
    }

    /** Returns a text for a library's search, which meets a checkpoint as it reads. */
    static CharSequence watched(String text) {
        return text.length() <= SHORT ? text : new Watched(text);
    }

    private static final class Watched implements CharSequence {
        private static final int READS_PER_CHECKPOINT = 1 << 10;

        private final String text;
        private int reads;

        Watched(String text) {
            this.text = text;
        }

        @Override
        public char charAt(int index) {
            if (++reads % READS_PER_CHECKPOINT == 0) {
                Watch.checkpoint();
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.substring(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
