package dev.leastwise.driver.cli;

import java.util.HexFormat;

/** Makes text from files safe to show, and measures it in terminal cells. */
final class TerminalText {
    /** The first and last code point of each block that terminals draw two cells wide. */
    private static final int[] WIDE = {
        0x1100, 0x115F, 0x2E80, 0x303E, 0x3041, 0x4DBF, 0x4E00, 0xA4CF, 0xA960, 0xA97F, 0xAC00, 0xD7A3, 0xF900, 0xFAFF,
        0xFE10, 0xFE19, 0xFE30, 0xFE6F, 0xFF01, 0xFF60, 0xFFE0, 0xFFE6, 0x16FE0, 0x1B2FF, 0x1F200, 0x1F64F, 0x1F680,
        0x1F6FF, 0x1F7E0, 0x1F7F0, 0x1F90C, 0x1F9FF, 0x1FA70, 0x1FAFF, 0x20000, 0x3FFFD
    };

    /** The emoji that stand among narrow symbols. */
    private static final String WIDE_SYMBOLS = "⌚⌛⏩⏪⏫⏬⏰⏳◽◾☔☕♈♉♊♋♌♍♎♏♐♑♒♓♿⚓⚡⚪⚫⚽⚾⛄⛅⛎⛔⛪⛲⛳⛵⛺⛽✅✊✋✨❌❎❓❔❕❗➕➖➗➰➿⬛⬜⭐⭕";

    private TerminalText() {}

    /** Replaces each character that would steer a terminal or reorder a line by its escape in JSON. */
    static String escape(String text) {
        int safe = 0;
        while (safe < text.length() && !isControl(text.charAt(safe))) {
            safe++;
        }
        if (safe == text.length()) {
            return text;
        }
        StringBuilder escaped = new StringBuilder().append(text, 0, safe);
        for (int i = safe; i < text.length(); i++) {
            char letter = text.charAt(i);
            if (isControl(letter)) {
                escaped.append(escapeOf(letter));
            } else {
                escaped.append(letter);
            }
        }
        return escaped.toString();
    }

    /** Escapes text and cuts it to {@code cells}, ending it in an ellipsis if anything is lost. */
    static String fit(String text, int cells) {
        // Combining marks take no room, so the number of characters needs a bound of its own.
        int bound = 8 * cells;
        boolean cut = text.length() > bound;
        String shown =
                escape(cut ? text.substring(0, text.offsetByCodePoints(0, text.codePointCount(0, bound))) : text);
        if (!cut && width(shown) <= cells) {
            return shown;
        }
        int end = 0;
        for (int used = 0; end < shown.length(); end = shown.offsetByCodePoints(end, 1)) {
            used += width(shown.codePointAt(end));
            if (used >= cells) {
                break;
            }
        }
        return shown.substring(0, end) + "…";
    }

    static int width(String text) {
        int cells = 0;
        for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
            cells += width(text.codePointAt(i));
        }
        return cells;
    }

    private static int width(int codePoint) {
        if (codePoint < 0x300) {
            return 1;
        }
        int type = Character.getType(codePoint);
        boolean joinsSyllable = codePoint >= 0x1160 && codePoint <= 0x11FF;
        if (type == Character.NON_SPACING_MARK
                || type == Character.ENCLOSING_MARK
                || type == Character.FORMAT
                || joinsSyllable) {
            return 0;
        }
        for (int i = 0; i < WIDE.length; i += 2) {
            if (codePoint >= WIDE[i] && codePoint <= WIDE[i + 1]) {
                return 2;
            }
        }
        return WIDE_SYMBOLS.indexOf(codePoint) >= 0 ? 2 : 1;
    }

    /** C0, DEL and C1, the line and paragraph separators, and the marks, overrides and isolates of direction. */
    private static boolean isControl(char letter) {
        if (letter < 0xA0) {
            return letter < ' ' || letter >= 0x7F;
        }
        return letter == 0x061C
                || letter == 0x200E
                || letter == 0x200F
                || (letter >= 0x2028 && letter <= 0x202E)
                || (letter >= 0x2066 && letter <= 0x2069);
    }

    private static String escapeOf(char control) {
        return switch (control) {
            case '\n' -> "\\n";
            case '\r' -> "\\r";
            case '\t' -> "\\t";
            default -> "\\u" + HexFormat.of().toHexDigits(control);
        };
    }
}
