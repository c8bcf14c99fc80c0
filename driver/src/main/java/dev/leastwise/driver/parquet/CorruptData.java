package dev.leastwise.driver.parquet;

/** Bytes that break the format, found where the file's name is not known. {@link OpenFile} adds the name. */
final class CorruptData extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Takes the end of the sentence "The file is corrupt, because ...". */
    CorruptData(String reason) {
        super(reason);
    }

    CorruptData(String reason, Throwable cause) {
        super(reason, cause);
    }

    static void unless(boolean sound, String reason) {
        if (!sound) {
            throw new CorruptData(reason);
        }
    }
}
