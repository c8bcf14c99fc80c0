package dev.leastwise.driver.format.csv;

/** Ends a reading that met a row which another of the layout's dialects might read better. */
final class QuotingDoubt extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final long offset;

    QuotingDoubt(long offset) {
        super(null, null, false, false);
        this.offset = offset;
    }

    /** Returns a place past the row, in uncompressed and transcoded bytes. */
    long offset() {
        return offset;
    }
}
