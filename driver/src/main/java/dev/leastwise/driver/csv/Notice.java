package dev.leastwise.driver.csv;

/** Something that was skipped, padded or mended on one line. */
record Notice(long line, String text) implements Comparable<Notice> {
    static final String EMPTY_ROW = "skipped an empty row.";

    @Override
    public int compareTo(Notice other) {
        return line != other.line ? Long.compare(line, other.line) : text.compareTo(other.text);
    }
}
