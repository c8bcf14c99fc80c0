package dev.leastwise.driver.format.parquet.metadata;

import static dev.leastwise.driver.format.parquet.metadata.ThriftReader.END;

import java.util.ArrayList;
import java.util.List;

/** Consecutive rows, with a chunk for each leaf of the schema. */
public record RowGroup(long rows, List<LeafChunk> chunks) {
    static RowGroup read(ThriftReader in) {
        long rows = -1;
        List<LeafChunk> chunks = new ArrayList<>();
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            switch (id) {
                case 1 -> {
                    for (int left = in.list(); left > 0; left--) {
                        chunks.add(LeafChunk.read(in));
                    }
                }
                case 3 -> rows = in.int64();
                default -> in.skip();
            }
        }
        CorruptData.unless(rows >= 0, "a row group has no count of rows");
        return new RowGroup(rows, chunks);
    }

    public List<LeafChunk> chunksOf(SchemaNode field) {
        return chunks.subList(field.firstLeaf(), field.firstLeaf() + field.leafCount());
    }

    /** Holds the counts against each other, and the chunks against the bytes before the footer. */
    void check(SchemaNode root, long dataEnd) {
        CorruptData.unless(chunks.size() == root.leafCount(), "a row group does not match the schema");
        for (SchemaNode column : root.children()) {
            for (LeafChunk chunk : chunksOf(column)) {
                if (chunk.obstacle() == null) {
                    CorruptData.unless(
                            chunk.start() >= ParquetFooter.MAGIC_BYTES && chunk.length() <= dataEnd - chunk.start(),
                            "a column lies outside the file");
                    CorruptData.unless(
                            column.isFlat() ? chunk.entries() == rows : chunk.entries() >= rows,
                            "a column and its row group differ in their counts of rows");
                }
            }
        }
    }
}
