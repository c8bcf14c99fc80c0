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
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Streams columns while holding one page and one dictionary of each. Batches never span row groups. Those of flat
 * columns are cut from the footer alone, so any can be found without reading those before it. The footer does not say
 * how long nested values are as JSON, so with those a batch also ends once its rows weigh enough.
 */
final class ParquetBatches implements Batches {
    private static final int MOST_ROWS = 1 << 13;
    private static final int USUAL_BYTES = 1 << 22;

    /** The memory of a value, apart from what it has in the file. */
    private static final int VALUE_BYTES = 16;

    /** The rows of a batch, counted within their group. */
    private record Span(int group, long first, int rows) {}

    private final OpenFile file;
    private final List<RowGroup> groups;
    private final Reservation memory;
    private final List<StreamedColumn> columns = new ArrayList<>();
    private final List<StreamedColumn> nested = new ArrayList<>();

    /** The batches that have been reached. */
    private final List<Span> spans = new ArrayList<>();

    ParquetBatches(DataFile data, ParquetFooter footer, List<SchemaNode> selected, Work work, Set<String> warnings) {
        if (footer.rowCount() / MOST_ROWS >= Integer.MAX_VALUE) {
            throw FileFailures.unreadable(data.name(), "it claims more rows than can be read");
        }
        this.groups = footer.groups();
        this.memory = new Reservation(work);
        for (SchemaNode node : selected) {
            StreamedColumn column = new StreamedColumn(node, new ColumnWarnings(data.name(), node.name(), warnings));
            columns.add(column);
            if (!node.isFlat()) {
                nested.add(column);
            }
        }
        this.file = new OpenFile(data);
    }

    @Override
    public int count(int index) {
        while (spans.size() <= index) {
            Span room = room();
            if (room == null) {
                return -1;
            }
            spans.add(nested.isEmpty() ? room : measure(room));
        }
        return spans.get(index).rows();
    }

    private Span measure(Span room) {
        try (memory) {
            Span span = fill(room, false);
            file.checkUnchanged();
            return span;
        } catch (RuntimeException | Error e) {
            dropReaders();
            throw e;
        }
    }

    @Override
    public @Nullable Batch read(int index) {
        if (index > 0 && count(index - 1) < 0) {
            return null;
        }
        Span room = index < spans.size() ? spans.get(index) : room();
        if (room == null) {
            return null;
        }
        try (memory) {
            memory.checkpoint();
            Span span = fill(room, true);
            List<Column> batch = new ArrayList<>();
            for (StreamedColumn column : columns) {
                batch.add(column.read(span));
            }
            if (endsGroup(span) && span.group() == groups.size() - 1) {
                file.confirmUnchanged();
            } else {
                file.checkUnchanged();
            }
            if (index == spans.size()) {
                spans.add(span);
            }
            return new Batch(span.rows(), batch);
        } catch (RuntimeException | Error e) {
            dropReaders();
            throw e;
        }
    }

    /** Returns the most rows that the first batch not yet reached may have, or null at the end of the file. */
    private @Nullable Span room() {
        Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
        boolean newGroup = last == null || endsGroup(last);
        int group = last == null ? 0 : last.group() + (newGroup ? 1 : 0);
        if (group == groups.size()) {
            return null;
        }
        long first = last == null || newGroup ? 0 : last.first() + last.rows();
        return new Span(group, first, (int)
                Math.min(flatRows(groups.get(group)), groups.get(group).rows() - first));
    }

    private boolean endsGroup(Span span) {
        return span.first() + span.rows() == groups.get(span.group()).rows();
    }

    private int flatRows(RowGroup group) {
        double rowBytes = 1;
        for (StreamedColumn column : columns) {
            if (column.node.isFlat()) {
                LeafChunk chunk = group.chunks().get(column.node.firstLeaf());
                rowBytes += VALUE_BYTES + (double) chunk.uncompressedLength() / group.rows();
            }
        }
        return (int) Math.max(1, Math.min(MOST_ROWS, USUAL_BYTES / rowBytes));
    }

    /** Takes the nested columns through as many of the rows as make a batch, and stages those if they are wanted. */
    private Span fill(Span room, boolean wanted) {
        if (nested.isEmpty()) {
            return room;
        }
        int rows = 0;
        for (long weight = 0; rows < room.rows() && weight < USUAL_BYTES; rows++) {
            for (StreamedColumn column : nested) {
                weight += column.step(room.group(), room.first() + rows, wanted);
            }
        }
        return new Span(room.group(), room.first(), rows);
    }

    /** A failure leaves the readers anywhere, so the next call has to start afresh. */
    private void dropReaders() {
        for (StreamedColumn column : columns) {
            column.reader = null;
        }
    }

    @Override
    public void close() {
        file.close();
    }

    /** A column's reader, and where it stands. */
    private final class StreamedColumn {
        private final SchemaNode node;
        private final ColumnWarnings warnings;
        private @Nullable Scratch scratch;
        private @Nullable ColumnReader reader;
        private int group;
        private long row;

        StreamedColumn(SchemaNode node, ColumnWarnings warnings) {
            this.node = node;
            this.warnings = warnings;
        }

        /** Stages or skips one row of a nested column, and returns its weight. */
        long step(int toGroup, long toRow, boolean wanted) {
            try {
                JsonReader rows = (JsonReader) moveTo(toGroup, toRow);
                row++;
                return wanted ? rows.stageRow() : rows.skipRow();
            } catch (RuntimeException e) {
                throw file.blame("column " + node.name(), e);
            }
        }

        /** The rows of a nested column have been staged. */
        Column read(Span span) {
            try {
                ColumnReader rows = node.isFlat() ? moveTo(span.group(), span.first()) : Objects.requireNonNull(reader);
                ColumnVector values = ColumnVector.of(node.columnType(), span.rows(), memory, warnings);
                rows.read(values, 0, span.rows());
                row = span.first() + span.rows();
                return values.build();
            } catch (RuntimeException e) {
                throw file.blame("column " + node.name(), e);
            }
        }

        private ColumnReader moveTo(int toGroup, long toRow) {
            ColumnReader current = reader;
            if (current == null || group != toGroup || row > toRow) {
                RowGroup rows = groups.get(toGroup);
                int block = (int) Math.min(Math.min(Scratch.BLOCK, flatRows(rows)), rows.rows());
                if (scratch == null || (node.isFlat() && scratch.block() < block)) {
                    scratch = new Scratch(node.isFlat() ? block : 0, memory);
                }
                current = ColumnReader.open(file, node, rows, scratch, memory, warnings);
                reader = current;
                group = toGroup;
                row = 0;
            }
            current.skip(toRow - row);
            row = toRow;
            return current;
        }
    }
}
