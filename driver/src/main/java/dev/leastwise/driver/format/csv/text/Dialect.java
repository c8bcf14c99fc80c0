package dev.leastwise.driver.format.csv.text;

/**
 * How fields are marked off. Each mark is an ASCII character, or {@link #NONE}.
 *
 * @param delimiter also {@link #WHITESPACE}; with none, each line is one field
 * @param trim whether spaces around a field are layout, as in {@code a, "b", c}
 * @param escape makes plain text of a quote, or of itself, inside quotes
 * @param escapesEverywhere whether it does so outside quotes too, and also for delimiters and line ends
 * @param comment starts a line that is not read
 */
public record Dialect(int delimiter, int quote, boolean trim, int escape, boolean escapesEverywhere, int comment) {
    /** Equal to no byte. */
    public static final int NONE = 0x100;

    /** Any run of spaces and tabs. */
    public static final int WHITESPACE = 0x101;

    public Dialect withQuote(int other) {
        return new Dialect(delimiter, other, trim, escape, escapesEverywhere, comment);
    }

    public Dialect withBackslash(boolean everywhere) {
        return new Dialect(delimiter, quote, trim, '\\', everywhere, comment);
    }

    /** Returns whether a byte is a delimiter, or part of one. */
    public boolean separates(int b) {
        return b == delimiter || (delimiter == WHITESPACE && (b == ' ' || b == '\t'));
    }

    /** Returns whether a byte means something to a reader, so that a writer may put an escape before it. */
    public boolean isSpecial(int b) {
        return b == quote || b == escape || separates(b) || Ascii.isLineEnd(b);
    }

    /** Returns whether a range has a backslash that could be an escape. The byte at {@code to} is readable. */
    public boolean mayHoldEscape(byte[] bytes, int from, int to) {
        for (int at = Swar.indexOf(bytes, from, to, '\\'); at < to; at = Swar.indexOf(bytes, at + 1, to, '\\')) {
            if (bytes[at + 1] == '\\' || isSpecial(bytes[at + 1])) {
                return true;
            }
        }
        return false;
    }

    /** Returns a mark as its override spells it. */
    public static String spell(int character) {
        return switch (character) {
            case NONE -> "none";
            case WHITESPACE -> "whitespace";
            case '\t' -> "tab";
            case ' ' -> "space";
            default -> Character.toString(character);
        };
    }
}
