package dev.leastwise.driver.format.csv.value;

import dev.leastwise.driver.format.csv.text.Ascii;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** The spellings of a missing value. */
public final class MissingValues {
    public static final MissingValues DEFAULT = new MissingValues(List.of("\\N"), true);

    private static final List<String> MARKERS = List.of(
            "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "null", "(null)", "none", "nil", "nat", "-", "--", ".", "..",
            "?");

    private final byte[][] spellings;
    private final boolean markers;

    private MissingValues(List<String> spellings, boolean markers) {
        this.spellings = new byte[spellings.size()][];
        for (int i = 0; i < this.spellings.length; i++) {
            this.spellings[i] = spellings.get(i).getBytes(StandardCharsets.UTF_8);
        }
        this.markers = markers;
    }

    /** Returns the rule that only empty cells and {@code spellings} are missing. */
    public static MissingValues only(List<String> spellings) {
        return new MissingValues(spellings, false);
    }

    /** Returns whether the spellings were left to the reader, so that none of them is a number. */
    boolean isDefault() {
        return markers;
    }

    /** Returns whether a cell is NULL in a column of any type. */
    public boolean isNull(byte[] bytes, int from, int to) {
        for (byte[] spelling : spellings) {
            if (to - from == spelling.length && Arrays.equals(bytes, from, to, spelling, 0, spelling.length)) {
                return true;
            }
        }
        return from == to;
    }

    /** Returns whether a cell is NULL in a column that is otherwise not text. */
    public boolean isMarker(byte[] bytes, int from, int to) {
        if (!markers) {
            return false;
        }
        for (int i = 0; i < MARKERS.size(); i++) {
            if (Ascii.spells(bytes, from, to, MARKERS.get(i))) {
                return true;
            }
        }
        return isDash(bytes, from, to);
    }

    /** An en dash or an em dash. */
    private static boolean isDash(byte[] bytes, int from, int to) {
        return to - from == 3
                && bytes[from] == (byte) 0xE2
                && bytes[from + 1] == (byte) 0x80
                && (bytes[from + 2] == (byte) 0x93 || bytes[from + 2] == (byte) 0x94);
    }
}
