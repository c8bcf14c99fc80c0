package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.parquet.metadata.LeafChunk;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.ParquetFooter;
import dev.leastwise.driver.format.parquet.metadata.RowGroup;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Streams columns while holding one page and one dictionary of each. Batches are cut from the footer alone and never
 * span row groups, so any batch can be found without reading those before it.
 */
final class ParquetBatches implements Batches {
    private static final int MOST_ROWS = 1 << 13;
    private static final int USUAL_BYTES = 1 << 22;

    /** The memory of a value, apart from what it has in the file. */
    private static final int VALUE_BYTES = 16;

    private final OpenFile file;
    private final List<RowGroup> groups;
    private final List<SchemaNode> columns;
    private final Consumer<SchemaNode> lostDigits;
    private final Reservation memory;

    /** For each row group, the rows in each batch but its last. */
    private final int[] batchRows;

    /** For each row group its first batch, and then the number of batches. */
    private final int[] firstBatches;

    private final @Nullable Scratch[] scratch;
    private final @Nullable ColumnReader[] readers;

    /** Where the readers stand. */
    private int currentGroup = -1;

    private long currentRow;

    ParquetBatches(
            DataFile data, ParquetFooter footer, List<SchemaNode> columns, Work work, Consumer<SchemaNode> lostDigits) {
        this.groups = footer.groups();
        this.columns = columns;
        this.lostDigits = lostDigits;
        this.memory = new Reservation(work);
        this.scratch = new Scratch[columns.size()];
        this.readers = new ColumnReader[columns.size()];
        this.batchRows = new int[groups.size()];
        this.firstBatches = new int[groups.size() + 1];
        for (int i = 0; i < groups.size(); i++) {
            batchRows[i] = rowsPerBatch(groups.get(i), columns);
            long count = (groups.get(i).rows() - 1) / batchRows[i] + 1;
            if (count >= Integer.MAX_VALUE - firstBatches[i]) {
                throw FileFailures.unreadable(data.name(), "it claims more rows than can be read");
            }
            firstBatches[i + 1] = firstBatches[i] + (int) count;
        }
        this.file = new OpenFile(data);
    }

    private static int rowsPerBatch(RowGroup group, List<SchemaNode> columns) {
        double rowBytes = 1;
        for (SchemaNode column : columns) {
            for (LeafChunk chunk : group.chunksOf(column)) {
                rowBytes += (chunk.uncompressedLength() + (double) VALUE_BYTES * chunk.entries()) / group.rows();
            }
        }
        return (int) Math.max(1, Math.min(MOST_ROWS, USUAL_BYTES / rowBytes));
    }

    @Override
    public int count(int index) {
        if (index >= firstBatches[groups.size()]) {
            return -1;
        }
        int group = groupOf(index);
        return (int) Math.min(batchRows[group], groups.get(group).rows() - firstRow(group, index));
    }

    @Override
    public @Nullable Batch read(int index) {
        int rows = count(index);
        if (rows < 0) {
            return null;
        }
        int group = groupOf(index);
        long firstRow = firstRow(group, index);
        if (group != currentGroup || firstRow < currentRow) {
            Arrays.fill(readers, null);
            currentRow = 0;
        }
        // A failure leaves the readers anywhere, so the next call has to start afresh.
        currentGroup = -1;
        try (memory) {
            memory.checkpoint();
            List<Column> batch = new ArrayList<>();
            for (int i = 0; i < columns.size(); i++) {
                batch.add(readColumn(i, group, firstRow - currentRow, rows));
            }
            file.checkUnchanged();
            currentGroup = group;
            currentRow = firstRow + rows;
            return new Batch(rows, batch);
        }
    }

    private Column readColumn(int index, int group, long skipped, int rows) {
        SchemaNode column = columns.get(index);
        try {
            ColumnReader reader = readers[index];
            if (reader == null) {
                reader = ColumnReader.open(file, column, groups.get(group), scratch(index, group), memory);
                readers[index] = reader;
            }
            reader.skip(skipped);
            ColumnVector values = ColumnVector.of(column.columnType(), rows, memory);
            reader.read(values, 0, rows);
            if (reader.lostDigits()) {
                lostDigits.accept(column);
            }
            return values.build();
        } catch (RuntimeException e) {
            throw file.blame("column " + column.name(), e);
        }
    }

    private Scratch scratch(int index, int group) {
        int block = Math.min(Scratch.BLOCK, count(firstBatches[group]));
        Scratch kept = scratch[index];
        if (kept == null || kept.block() < block) {
            kept = new Scratch(block, memory);
            scratch[index] = kept;
        }
        return kept;
    }

    private int groupOf(int index) {
        int found = Arrays.binarySearch(firstBatches, index);
        return found >= 0 ? found : -found - 2;
    }

    private long firstRow(int group, int index) {
        return (long) (index - firstBatches[group]) * batchRows[group];
    }

    @Override
    public void close() {
        file.close();
    }
}
