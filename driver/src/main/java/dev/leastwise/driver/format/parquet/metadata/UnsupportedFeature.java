package dev.leastwise.driver.format.parquet.metadata;

/** A part of the format that a sound column may use, but that is not read. {@link OpenFile} adds the names. */
public final class UnsupportedFeature extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Takes the end of the sentence "The column uses ...". */
    public UnsupportedFeature(String feature) {
        super(feature);
    }
}
