package dev.leastwise.driver.format.parquet.metadata;

import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;

/** Consecutive rows, with a chunk for each leaf of the schema. */
public record RowGroup(long rows, List<LeafChunk> chunks) {
    static RowGroup of(long rows, List<ColumnChunk> stored, boolean unknownCodec) {
        List<LeafChunk> chunks = new ArrayList<>(stored.size());
        for (ColumnChunk chunk : stored) {
            chunks.add(LeafChunk.of(chunk, unknownCodec));
        }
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
