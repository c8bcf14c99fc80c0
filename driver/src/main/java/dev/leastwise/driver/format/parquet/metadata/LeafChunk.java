package dev.leastwise.driver.format.parquet.metadata;

import static dev.leastwise.driver.format.parquet.metadata.ThriftReader.END;

import org.jspecify.annotations.Nullable;

/**
 * Where the values of one leaf lie in one row group.
 *
 * @param length the bytes in the file
 * @param entries the number of values, with NULLs and empty lists
 * @param obstacle why the chunk cannot be read although the file is sound, or null
 */
public record LeafChunk(
        int codec,
        long start,
        long length,
        long uncompressedLength,
        long entries,
        @Nullable String obstacle) {

    /** Reads the format's ColumnChunk. */
    static LeafChunk read(ThriftReader in) {
        LeafChunk chunk = null;
        String obstacle = null;
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            switch (id) {
                case 1 -> obstacle = in.string().isEmpty() ? obstacle : "is kept in another file";
                case 3 -> chunk = readMetadata(in);
                case 8, 9 -> {
                    obstacle = "is encrypted";
                    in.skip();
                }
                default -> in.skip();
            }
        }
        if (obstacle != null) {
            return new LeafChunk(0, 0, 0, 0, 0, obstacle);
        }
        if (chunk == null) {
            throw new CorruptData("a column has no metadata");
        }
        return chunk;
    }

    private static LeafChunk readMetadata(ThriftReader in) {
        int codec = -1;
        long entries = -1;
        long uncompressedLength = 0;
        long length = -1;
        long dataStart = 0;
        long dictionaryStart = 0;
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            switch (id) {
                case 4 -> codec = in.int32();
                case 5 -> entries = in.int64();
                case 6 -> uncompressedLength = in.int64();
                case 7 -> length = in.int64();
                case 9 -> dataStart = in.int64();
                case 11 -> dictionaryStart = in.int64();
                default -> in.skip();
            }
        }
        CorruptData.unless(codec >= 0 && entries >= 0 && length >= 0, "a column's metadata is incomplete");
        // Some writers put 0 for a dictionary, whether or not there is one at the start of the data.
        long start = dictionaryStart > 0 && dictionaryStart < dataStart ? dictionaryStart : dataStart;
        return new LeafChunk(codec, start, length, Math.max(0, uncompressedLength), entries, null);
    }
}
