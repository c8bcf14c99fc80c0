package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.ParquetFooter;
import dev.leastwise.driver.format.parquet.metadata.RowGroup;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    private static final int MOST_LENT_ROWS = 1 << 15;
    private static final int USUAL_BYTES = 1 << 22;

    /** Moving to one row and decoding it takes as long as decoding so many in a run. */
    private static final int ROWS_PER_PICK = 512;

    /** The memory of a value, apart from what it has in the file. */
    private static final int VALUE_BYTES = 16;

    /** The rows of a batch, counted within their group, and the stretch that they lie in. */
    private record Span(int stretch, int group, long first, int rows) {}

    /** What outlasts a batch, for each column in turn. All of it is charged to one reservation. */
    private record Buffers(Reservation memory, List<ColumnBuffers> columns) {}

    private static final class ColumnBuffers {
        @Nullable
        Scratch scratch;

        @Nullable
        Column lent;
    }

    private final OpenFile file;
    private final List<RowGroup> groups;
    private final List<Stretch> stretches;
    private final boolean lends;
    private final Reservation memory;
    private final List<StreamedColumn> columns = new ArrayList<>();
    private final List<StreamedColumn> nested = new ArrayList<>();

    /** The most rows in a batch, by row group. */
    private final Map<Integer, Integer> flatRows = new HashMap<>();

    /** The batches that have been reached. */
    private final List<Span> spans = new ArrayList<>();

    /** With spares, the columns of a batch are lazy and on loan, as those of a {@link TableSegment} may be. */
    ParquetBatches(
            DataFile data,
            ParquetFooter footer,
            List<Stretch> stretches,
            List<SchemaNode> selected,
            @Nullable Spares spares,
            Work work,
            Set<String> warnings) {
        if (footer.rowCount() / MOST_ROWS >= Integer.MAX_VALUE) {
            throw FileFailures.unreadable(data.name(), "it claims more rows than can be read");
        }
        this.groups = footer.groups();
        this.stretches = stretches;
        this.lends = spares != null;
        Buffers buffers = Objects.requireNonNullElseGet(spares, Spares::new)
                .take(Buffers.class, () -> new Buffers(new Reservation(work), new ArrayList<>()));
        this.memory = buffers.memory();
        while (buffers.columns().size() < selected.size()) {
            buffers.columns().add(new ColumnBuffers());
        }
        for (SchemaNode node : selected) {
            StreamedColumn column = new StreamedColumn(
                    node,
                    buffers.columns().get(columns.size()),
                    new ColumnWarnings(data.name(), node.name(), warnings));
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
            if (lends) {
                file.confirmUnchanged();
            }
            return null;
        }
        try (memory) {
            memory.checkpoint();
            Span span = fill(room, true);
            List<Column> batch = Lists.lazy(columns.size(), i -> columns.get(i).read(span));
            for (int i = 0; i < batch.size(); i++) {
                if (!lends || !columns.get(i).node.isFlat()) {
                    Column unused = batch.get(i);
                }
            }
            if (!lends && endsStretch(span) && span.stretch() == stretches.size() - 1) {
                file.confirmUnchanged();
            } else if (!lends) {
                file.checkUnchanged();
            }
            if (index == spans.size()) {
                spans.add(span);
            }
            return new Batch(
                    span.rows(),
                    batch,
                    (column, rows) -> lends ? columns.get(column).pick(span, rows) : null);
        } catch (RuntimeException | Error e) {
            dropReaders();
            throw e;
        }
    }

    /** Returns the most rows that the first batch not yet reached may have, or null at the end of the file. */
    private @Nullable Span room() {
        Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
        boolean goesOn = last != null && !endsStretch(last);
        int index = last == null ? 0 : last.stretch() + (goesOn ? 0 : 1);
        if (index == stretches.size()) {
            return null;
        }
        Stretch stretch = stretches.get(index);
        long first = last != null && goesOn ? last.first() + last.rows() : stretch.first();
        return new Span(
                index, stretch.group(), first, (int) Math.min(flatRows(stretch.group()), stretch.end() - first));
    }

    private boolean endsStretch(Span span) {
        return span.first() + span.rows() == stretches.get(span.stretch()).end();
    }

    private int flatRows(int group) {
        return flatRows.computeIfAbsent(group, index -> flatRows(groups.get(index)));
    }

    private int flatRows(RowGroup group) {
        double rowBytes = 1;
        for (StreamedColumn column : columns) {
            if (column.node.isFlat()) {
                rowBytes += VALUE_BYTES + (double) column.uncompressedBytes(group) / group.rows();
            }
        }
        long most = (long) Math.max(1, Math.min(lends ? MOST_LENT_ROWS : MOST_ROWS, USUAL_BYTES / rowBytes));
        // Batches of one size can take over each other's arrays.
        return (int) (lends ? (group.rows() - 1) / ((group.rows() - 1) / most + 1) + 1 : most);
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
        return new Span(room.stretch(), room.group(), room.first(), rows);
    }

    /** A failure leaves the readers anywhere, so the next call has to start afresh. */
    private void dropReaders() {
        for (StreamedColumn column : columns) {
            column.reader = null;
        }
    }

    @Override
    public void close() {
        memory.close();
        file.close();
    }

    /** A column's reader, and where it stands. */
    private final class StreamedColumn {
        private final SchemaNode node;
        private final ColumnWarnings warnings;
        private final ColumnBuffers buffers;
        private @Nullable ColumnReader reader;
        private int group;
        private long row;

        StreamedColumn(SchemaNode node, ColumnBuffers buffers, ColumnWarnings warnings) {
            this.buffers = buffers;
            this.node = node;
            this.warnings = warnings;
        }

        long uncompressedBytes(RowGroup rows) {
            try {
                return rows.chunksOf(node).get(0).uncompressedLength();
            } catch (RuntimeException e) {
                throw file.blame("column " + node.name(), e);
            }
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
                ColumnVector values = ColumnVector.of(node.columnType(), span.rows(), buffers.lent, memory, warnings);
                rows.read(values, 0, span.rows());
                row = span.first() + span.rows();
                Column column = values.build();
                if (lends) {
                    buffers.lent = column;
                    file.checkUnchanged();
                }
                return column;
            } catch (RuntimeException e) {
                reader = null;
                throw file.blame("column " + node.name(), e);
            }
        }

        /** Returns null unless the rows are few and still lie ahead. */
        @Nullable
        Column pick(Span span, int[] rows) {
            if (!node.isFlat()
                    || rows.length > span.rows() / ROWS_PER_PICK
                    || (reader != null && group == span.group() && row > span.first())) {
                return null;
            }
            try {
                ColumnVector values = ColumnVector.of(node.columnType(), rows.length, memory, warnings);
                for (int i = 0; i < rows.length; i++) {
                    moveTo(span.group(), span.first() + rows[i]).read(values, i, 1);
                    row++;
                }
                file.checkUnchanged();
                return values.build();
            } catch (RuntimeException e) {
                reader = null;
                throw file.blame("column " + node.name(), e);
            }
        }

        private ColumnReader moveTo(int toGroup, long toRow) {
            ColumnReader current = reader;
            if (current == null || group != toGroup || row > toRow) {
                RowGroup rows = groups.get(toGroup);
                int block = (int) Math.min(Math.min(Scratch.FLAT_BLOCK, flatRows(toGroup)), rows.rows());
                Scratch scratch = buffers.scratch;
                if (scratch == null || (node.isFlat() && scratch.block() < block)) {
                    scratch = new Scratch(node.isFlat() ? block : 0, memory);
                    buffers.scratch = scratch;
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
