package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.engine.Budget;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Consecutive rows, with a chunk for each leaf of the schema. A chunk's entry is read and checked when it is first used. */
public final class RowGroup {
    private final long rows;
    private final long uncompressedBytes;
    private final byte[] footer;
    private final int[] starts;
    private final long dataEnd;

    /** Threads may race, but a chunk is immutable. */
    private final @Nullable LeafChunk[] chunks;

    /** Takes where each chunk's entry starts in the footer, and where the footer starts in the file. */
    RowGroup(long rows, long uncompressedBytes, byte[] footer, int[] starts, long dataEnd) {
        this.rows = rows;
        this.uncompressedBytes = Math.max(0, uncompressedBytes);
        this.footer = footer;
        this.starts = starts;
        this.dataEnd = dataEnd;
        this.chunks = new LeafChunk[starts.length];
    }

    public long rows() {
        return rows;
    }

    /** Returns what the writer claims. */
    public long uncompressedBytes() {
        return uncompressedBytes;
    }

    public List<LeafChunk> chunksOf(SchemaNode field) {
        List<LeafChunk> own = new ArrayList<>(field.leafCount());
        for (int leaf = field.firstLeaf(); leaf < field.firstLeaf() + field.leafCount(); leaf++) {
            LeafChunk chunk = chunks[leaf];
            if (chunk == null) {
                chunk = read(leaf, field.isFlat());
                chunks[leaf] = chunk;
            }
            own.add(chunk);
        }
        return own;
    }

    /** Holds a chunk's count against the group's, and its place against the bytes before the footer. */
    private LeafChunk read(int leaf, boolean flat) {
        MetadataProtocol in = new MetadataProtocol(ByteBuffer.wrap(footer).position(starts[leaf]), Budget.UNLIMITED);
        LeafChunk chunk = LeafChunk.of(in.readChunk(), in.metUnknownCodec());
        if (chunk.obstacle() == null) {
            CorruptData.unless(
                    chunk.start() >= ParquetFooter.MAGIC_BYTES && chunk.length() <= dataEnd - chunk.start(),
                    "a column lies outside the file");
            CorruptData.unless(
                    flat ? chunk.entries() == rows : chunk.entries() >= rows,
                    "a column and its row group differ in their counts of rows");
        }
        return chunk;
    }
}
