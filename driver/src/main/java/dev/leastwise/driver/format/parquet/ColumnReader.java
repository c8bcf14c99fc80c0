package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.format.parquet.metadata.LeafChunk;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.RowGroup;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import dev.leastwise.engine.Budget;
import java.util.List;

/** Reads the rows of one column in one row group, forwards. For one thread. */
sealed interface ColumnReader extends AutoCloseable permits LeafChunkReader, JsonReader {
    /** Starts at the group's first row. Only the reader of a flat column asks for {@code scratch}. */
    static ColumnReader open(
            OpenFile file, SchemaNode column, RowGroup group, Scratch scratch, Budget budget, ColumnWarnings warnings) {
        List<LeafChunk> chunks = group.chunksOf(column);
        checkReadable(file, column, chunks);
        return column.isFlat()
                ? new LeafChunkReader(file, column, chunks.get(0), scratch, budget, warnings)
                : new JsonReader(file, column, group, budget, warnings);
    }

    /** Refuses a column that is stored in a way that cannot be read. */
    static void checkReadable(OpenFile file, SchemaNode column, List<LeafChunk> chunks) {
        for (LeafChunk chunk : chunks) {
            String obstacle = chunk.obstacle();
            if (obstacle != null) {
                throw FileFailures.unreadable(
                        file.name(),
                        "its column " + column.name() + " " + obstacle + ". Leave it out, or save the file again");
            }
        }
    }

    /** Puts the next {@code rows} rows in {@code out}, from {@code at}. */
    void read(ColumnVector out, int at, int rows);

    void skip(long rows);

    /** Gives back the memory that was reserved for dictionaries. */
    @Override
    void close();
}
