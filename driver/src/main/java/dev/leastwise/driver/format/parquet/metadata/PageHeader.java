package dev.leastwise.driver.format.parquet.metadata;

import static dev.leastwise.driver.format.parquet.metadata.ThriftReader.END;

/** The format's PageHeader, with the header of its kind of page folded in. It does not change once read. */
public final class PageHeader {
    static final int DATA_V1 = 0;
    public static final int DICTIONARY = 2;
    public static final int DATA_V2 = 3;

    public int kind = -1;
    public int uncompressedSize = -1;
    public int storedSize = -1;
    public boolean hasChecksum;
    public int checksum;

    /** The number of values, with NULLs and empty lists. */
    public int entries = -1;

    public int encoding = -1;
    public int definitionEncoding;
    public int repetitionEncoding;

    /** The levels of a version 2 page come first, and are never compressed. */
    public int definitionBytes;

    public int repetitionBytes;
    public boolean compressed = true;

    public PageHeader(ThriftReader in) {
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            switch (id) {
                case 1 -> kind = in.int32();
                case 2 -> uncompressedSize = in.int32();
                case 3 -> storedSize = in.int32();
                case 4 -> {
                    hasChecksum = true;
                    checksum = in.int32();
                }
                case 5, 7 -> readVersion1OrDictionary(in, id == 5);
                case 8 -> readVersion2(in);
                default -> in.skip();
            }
        }
        CorruptData.unless(kind >= 0 && uncompressedSize >= 0 && storedSize >= 0, "a page header is incomplete");
        CorruptData.unless(entries >= 0 || !(isData() || kind == DICTIONARY), "a page has no count of values");
        CorruptData.unless(
                definitionBytes >= 0
                        && repetitionBytes >= 0
                        && (long) definitionBytes + repetitionBytes <= Math.min(storedSize, uncompressedSize),
                "the levels of a page are longer than the page");
    }

    public boolean isData() {
        return kind == DATA_V1 || kind == DATA_V2;
    }

    private void readVersion1OrDictionary(ThriftReader in, boolean data) {
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            if (id == 1) {
                entries = in.int32();
            } else if (id == 2) {
                encoding = in.int32();
            } else if (id == 3 && data) {
                definitionEncoding = in.int32();
            } else if (id == 4 && data) {
                repetitionEncoding = in.int32();
            } else {
                in.skip();
            }
        }
    }

    private void readVersion2(ThriftReader in) {
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            switch (id) {
                case 1 -> entries = in.int32();
                case 4 -> encoding = in.int32();
                case 5 -> definitionBytes = in.int32();
                case 6 -> repetitionBytes = in.int32();
                case 7 -> compressed = in.bool();
                default -> in.skip();
            }
        }
    }
}
