package dev.leastwise.driver.format.csv.text;

/** Something that was skipped, padded or mended on one line. */
public record Notice(long line, String text) implements Comparable<Notice> {
    public static final String EMPTY_ROW = "skipped an empty row.";

    @Override
    public int compareTo(Notice other) {
        return line != other.line ? Long.compare(line, other.line) : text.compareTo(other.text);
    }
}
