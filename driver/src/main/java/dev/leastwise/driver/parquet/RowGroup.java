package dev.leastwise.driver.parquet;

import static dev.leastwise.driver.parquet.ThriftReader.END;

import java.util.ArrayList;
import java.util.List;

/** Consecutive rows, with a chunk for each leaf of the schema. */
record RowGroup(long rows, List<Chunk> chunks) {
    static RowGroup read(ThriftReader in) {
        long rows = -1;
        List<Chunk> chunks = new ArrayList<>();
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            switch (id) {
                case 1 -> {
                    for (int left = in.list(); left > 0; left--) {
                        chunks.add(Chunk.read(in));
                    }
                }
                case 3 -> rows = in.int64();
                default -> in.skip();
            }
        }
        Corrupt.unless(rows >= 0, "a row group has no count of rows");
        return new RowGroup(rows, chunks);
    }

    List<Chunk> chunksOf(SchemaNode field) {
        return chunks.subList(field.firstLeaf(), field.firstLeaf() + field.leafCount());
    }

    /** Holds the counts against each other, and the chunks against the bytes before the footer. */
    void check(SchemaNode root, long dataEnd) {
        Corrupt.unless(chunks.size() == root.leafCount(), "a row group does not match the schema");
        for (SchemaNode column : root.children()) {
            for (Chunk chunk : chunksOf(column)) {
                if (chunk.obstacle() == null) {
                    Corrupt.unless(
                            chunk.start() >= Footer.MAGIC_BYTES && chunk.length() <= dataEnd - chunk.start(),
                            "a column lies outside the file");
                    Corrupt.unless(
                            column.isFlat() ? chunk.entries() == rows : chunk.entries() >= rows,
                            "a column and its row group differ in their counts of rows");
                }
            }
        }
    }
}
