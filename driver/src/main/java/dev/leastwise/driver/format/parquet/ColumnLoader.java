package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Bounds;
import dev.leastwise.driver.format.parquet.metadata.ChunkStatistics;
import dev.leastwise.driver.format.parquet.metadata.LeafChunk;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.ParquetFooter;
import dev.leastwise.driver.format.parquet.metadata.RowGroup;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** Reads whole columns. Each chunk is a task that decodes straight into its rows of the final arrays. */
final class ColumnLoader {
    private final OpenFile file;
    private final ParquetFooter footer;
    private final List<RowGroup> groups;
    private final List<SchemaNode> columns;
    private final Work work;
    private final List<ColumnWarnings> warnings = new ArrayList<>();
    private final Reservation memory;
    private final int rowCount;
    private final int[] firstRows;
    private final ColumnVector[] vectors;
    private final Queue<Scratch> idleScratch = new ConcurrentLinkedQueue<>();
    private final AtomicInteger finished = new AtomicInteger();
    private final String activity;

    ColumnLoader(OpenFile file, ParquetFooter footer, List<SchemaNode> columns, Work work, Set<String> tableWarnings) {
        this.file = file;
        this.footer = footer;
        this.groups = footer.groups();
        this.columns = columns;
        this.work = work;
        for (SchemaNode column : columns) {
            warnings.add(new ColumnWarnings(file.name(), column.name(), tableWarnings));
        }
        this.memory = new Reservation(work);
        this.rowCount = Limits.checkRows(footer.rowCount(), file.name());
        this.firstRows = new int[groups.size()];
        for (int i = 1; i < firstRows.length; i++) {
            firstRows[i] = firstRows[i - 1] + (int) groups.get(i - 1).rows();
        }
        this.vectors = new ColumnVector[columns.size()];
        this.activity = "Reading ".concat(file.name());
    }

    List<Column> load() {
        List<Column> loaded = load(true);
        return loaded != null ? loaded : Objects.requireNonNull(load(false));
    }

    /** Returns null if the statistics that it was to believe were wrong. */
    private @Nullable List<Column> load(boolean believing) {
        try (memory) {
            Column[] loaded = new Column[columns.size()];
            int chunkCount = Math.multiplyExact(groups.size(), columns.size());
            // Clearing large arrays takes as long as a good part of filling them, so it is shared too.
            forEach(columns.size(), index -> allocate(index, believing));
            forEach(chunkCount, task -> {
                decode(task / columns.size(), task % columns.size());
                work.progress(activity, finished.incrementAndGet(), chunkCount);
            });
            for (int i = 0; i < loaded.length; i++) {
                if (vectors[i] instanceof IntVector ints && ints.isCut()) {
                    Arrays.fill(vectors, null);
                    finished.set(0);
                    return null;
                }
                loaded[i] = vectors[i].build();
            }
            file.checkUnchanged();
            return Columns.handOver(List.of(loaded), memory);
        }
    }

    /** A small file takes less time than starting a thread. */
    private void forEach(int count, IntConsumer task) {
        if ((long) rowCount * columns.size() >= Parallel.CHUNK || file.size() >= 16L * Parallel.CHUNK) {
            Parallel.forEach(work, count, task);
        } else {
            for (int i = 0; i < count; i++) {
                task.accept(i);
            }
        }
    }

    private void allocate(int index, boolean believing) {
        SchemaNode column = columns.get(index);
        Scratch scratch = takeScratch();
        try {
            for (RowGroup group : groups) {
                List<LeafChunk> chunks = group.chunksOf(column);
                ColumnReader.checkReadable(file, column, chunks);
                // Runs can hold any number of rows in a few bytes, so such a claim needs the pages' word as well.
                if (group.rows() > chunks.get(0).length()) {
                    LeafChunkReader.checkEntries(file, chunks.get(0), scratch, work);
                }
            }
        } catch (RuntimeException e) {
            throw file.blame("column " + column.name(), e);
        }
        idleScratch.add(scratch);
        vectors[index] = believing && fitsInts(column)
                ? new IntVector(column.columnType(), rowCount, null, memory, warnings.get(index))
                : ColumnVector.of(column.columnType(), rowCount, memory, warnings.get(index));
    }

    /** Returns whether a column of 64-bit numbers says that it needs only 32. */
    private boolean fitsInts(SchemaNode column) {
        LeafType type = column.columnType();
        if (type.physical() != Type.INT64 || !type.sql().isNumber() || rowCount < Parallel.CHUNK) {
            return false;
        }
        for (int group = 0; group < groups.size(); group++) {
            ChunkStatistics statistics = ChunkStatistics.of(footer, group, column);
            Bounds bounds = statistics == null ? null : statistics.ofChunk();
            if (bounds == null || !fitsInt(bounds.least()) || !fitsInt(bounds.greatest())) {
                return false;
            }
        }
        return type.sql().storage() == SqlType.Storage.LONG;
    }

    private static boolean fitsInt(@Nullable Object bound) {
        return !(bound instanceof Long whole) || whole == whole.intValue();
    }

    private void decode(int groupIndex, int index) {
        SchemaNode column = columns.get(index);
        RowGroup group = groups.get(groupIndex);
        Scratch scratch = takeScratch();
        try (ColumnReader reader = ColumnReader.open(file, column, group, scratch, memory, warnings.get(index))) {
            reader.read(vectors[index], firstRows[groupIndex], (int) group.rows());

        } catch (RuntimeException e) {
            throw file.blame("column " + column.name(), e);
        }
        idleScratch.add(scratch);
    }

    private Scratch takeScratch() {
        Scratch scratch = idleScratch.poll();
        return scratch == null ? new Scratch(Math.min(rowCount, Scratch.FLAT_BLOCK), memory) : scratch;
    }
}
