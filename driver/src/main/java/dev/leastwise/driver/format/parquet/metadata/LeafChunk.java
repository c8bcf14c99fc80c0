package dev.leastwise.driver.format.parquet.metadata;

import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.jspecify.annotations.Nullable;

/**
 * Where the values of one leaf lie in one row group.
 *
 * @param stored the footer's entry, with the chunk's statistics and the places of its page indexes
 * @param length the bytes in the file
 * @param entries the number of values, with NULLs and empty lists
 * @param obstacle why the chunk cannot be read although the file is sound, or null
 */
public record LeafChunk(
        ColumnChunk stored,
        long start,
        long length,
        long uncompressedLength,
        long entries,
        @Nullable String obstacle) {

    /** With {@code unknownCodec}, LZO stands for a codec that has no name here. */
    static LeafChunk of(ColumnChunk stored, boolean unknownCodec) {
        String obstacle = obstacle(stored, unknownCodec);
        if (obstacle != null) {
            return new LeafChunk(stored, 0, 0, 0, 0, obstacle);
        }
        ColumnMetaData values = stored.getMeta_data();
        long length = values.getTotal_compressed_size();
        CorruptData.unless(values.getNum_values() >= 0 && length >= 0, "a column has a negative size");
        // Some writers put 0 for a dictionary, whether or not there is one at the start of the data.
        long dictionary = values.getDictionary_page_offset();
        long data = values.getData_page_offset();
        return new LeafChunk(
                stored,
                dictionary > 0 && dictionary < data ? dictionary : data,
                length,
                Math.max(0, values.getTotal_uncompressed_size()),
                values.getNum_values(),
                null);
    }

    private static @Nullable String obstacle(ColumnChunk stored, boolean unknownCodec) {
        if (stored.isSetCrypto_metadata() || stored.isSetEncrypted_column_metadata()) {
            return "is encrypted";
        }
        if (stored.isSetFile_path() && !stored.getFile_path().isEmpty()) {
            return "is kept in another file";
        }
        CorruptData.unless(stored.isSetMeta_data(), "a column has no metadata");
        if (stored.getMeta_data().getCodec() == CompressionCodec.LZO) {
            return unknownCodec ? "is compressed with an unknown codec" : "is compressed with LZO";
        }
        return null;
    }

    /** Only for a chunk without an obstacle. */
    public CompressionCodec codec() {
        return stored.getMeta_data().getCodec();
    }
}
