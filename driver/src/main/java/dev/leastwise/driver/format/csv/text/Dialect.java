package dev.leastwise.driver.format.csv.text;

/**
 * How fields are marked off.
 *
 * @param delimiter an ASCII character, or {@link #NONE} if each line is one field
 * @param quote an ASCII character, or {@link #NONE}
 * @param trim whether spaces around a field are layout, as in {@code a, "b", c}
 */
public record Dialect(int delimiter, int quote, boolean trim) {
    /** Equal to no byte. */
    public static final int NONE = 0x100;

    /** Returns a delimiter or quote as its override spells it. */
    public static String spell(int character) {
        return switch (character) {
            case NONE -> "none";
            case '\t' -> "tab";
            case ' ' -> "space";
            default -> Character.toString(character);
        };
    }
}
