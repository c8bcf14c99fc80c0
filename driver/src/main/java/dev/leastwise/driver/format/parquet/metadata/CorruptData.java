package dev.leastwise.driver.format.parquet.metadata;

/** Bytes that break the format, found where the file's name is not known. {@link OpenFile} adds the name. */
public final class CorruptData extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Takes the end of the sentence "The file is corrupt, because ...". */
    public CorruptData(String reason) {
        super(reason);
    }

    public CorruptData(String reason, Throwable cause) {
        super(reason, cause);
    }

    public static void unless(boolean sound, String reason) {
        if (!sound) {
            throw new CorruptData(reason);
        }
    }
}
