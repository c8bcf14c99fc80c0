package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.NestedShape;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.RowGroup;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Assembles each row of a nested column from the levels of its leaves, as JSON text. */
final class JsonReader implements ColumnReader {
    private final NestedShape shape;
    private final int firstLeaf;
    private final LeafCursor[] leaves;
    private final Reservation memory;
    private final JsonText json;
    private final PageBuffer encoded;
    private long rowsLeft;

    JsonReader(OpenFile file, SchemaNode column, RowGroup group, Budget budget) {
        shape = NestedShape.of(column);
        firstLeaf = column.firstLeaf();
        memory = new Reservation(budget);
        json = new JsonText(memory);
        encoded = new PageBuffer(memory);
        rowsLeft = group.rows();
        leaves = new LeafCursor[column.leafCount()];
        for (SchemaNode leaf : column.leaves()) {
            leaves[leaf.firstLeaf() - firstLeaf] =
                    new LeafCursor(file, leaf, group.chunks().get(leaf.firstLeaf()), memory);
        }
    }

    @Override
    public void read(ColumnVector out, int at, int rows) {
        int[] present = new int[Math.min(rows, Scratch.BLOCK)];
        List<byte[]> values = new ArrayList<>();
        for (int done = 0; done < rows; ) {
            int count = 0;
            long bytes = 0;
            values.clear();
            for (; count < Math.min(present.length, rows - done) && bytes < JsonText.USUAL_BYTES; count++) {
                byte[] value = nextRow();
                present[count] = value == null ? 0 : 1;
                if (value != null) {
                    values.add(value);
                    bytes += Integer.BYTES + value.length;
                }
            }
            out.readPlain(toPlain(values, bytes), at + done, values.size());
            out.spread(at + done, values.size(), present, count, 1);
            done += count;
        }
    }

    private ByteBuffer toPlain(List<byte[]> values, long bytes) {
        ByteBuffer plain = encoded.take(bytes);
        for (byte[] value : values) {
            plain.putInt(value.length).put(value);
        }
        return plain.flip();
    }

    @Override
    public void skip(long rows) {
        for (LeafCursor leaf : leaves) {
            for (long row = 0; row < rows; row++) {
                leaf.skipRow();
            }
        }
        rowsLeft -= rows;
    }

    private byte @Nullable [] nextRow() {
        rowsLeft--;
        boolean isNull = isNull(shape);
        write(shape);
        for (LeafCursor leaf : leaves) {
            CorruptData.unless(
                    rowsLeft == 0 ? !leaf.hasMore() : leaf.repetition() == 0, "its parts differ on where a row ends");
        }
        String text = json.cut(0);
        return isNull ? null : text.getBytes(StandardCharsets.UTF_8);
    }

    /** A repeated field is never NULL: where it does not occur, its list is empty. */
    private boolean isNull(NestedShape value) {
        return !value.node().repeated() && isAbsent(value.node());
    }

    private boolean isAbsent(SchemaNode node) {
        return cursor(node).definition() < node.definition();
    }

    private LeafCursor cursor(SchemaNode node) {
        return leaves[node.firstLeaf() - firstLeaf];
    }

    /** An absent field has one entry in each of its leaves. */
    private void passAbsent(SchemaNode node) {
        for (int i = 0; i < node.leafCount(); i++) {
            LeafCursor leaf = leaves[node.firstLeaf() - firstLeaf + i];
            CorruptData.unless(leaf.definition() < node.definition(), "its parts differ on whether a value is there");
            leaf.advance();
        }
    }

    private void write(NestedShape value) {
        if (isNull(value)) {
            passAbsent(value.node());
            json.raw("null");
        } else if (value instanceof NestedShape.Struct struct) {
            writeStruct(struct);
        } else if (value instanceof NestedShape.Sequence list) {
            json.raw("[");
            writeEach(list.repeated(), list);
            json.raw("]");
        } else if (value instanceof NestedShape.Mapping map) {
            json.raw("{");
            writeEach(map.repeated(), map);
            json.raw("}");
        } else {
            LeafCursor leaf = cursor(value.node());
            json.value(leaf.value());
            leaf.advance();
        }
    }

    private void writeStruct(NestedShape.Struct struct) {
        for (int i = 0; i < struct.members().size(); i++) {
            json.raw(i == 0 ? "{" : ",");
            json.string(struct.names().get(i));
            json.raw(":");
            write(struct.members().get(i));
        }
        json.raw("}");
    }

    private void writeEach(SchemaNode repeated, NestedShape container) {
        if (isAbsent(repeated)) {
            passAbsent(repeated);
            return;
        }
        while (true) {
            if (container instanceof NestedShape.Mapping map) {
                writeEntry(map);
            } else {
                write(((NestedShape.Sequence) container).item());
            }
            if (cursor(repeated).repetition() != repeated.repetition()) {
                return;
            }
            json.raw(",");
        }
    }

    private void writeEntry(NestedShape.Mapping map) {
        int start = json.length();
        write(map.key());
        json.quoteFrom(start);
        json.raw(":");
        NestedShape value = map.value();
        if (value == null) {
            json.raw("null");
        } else {
            write(value);
        }
    }

    @Override
    public boolean lostDigits() {
        return Arrays.stream(leaves).anyMatch(LeafCursor::lostDigits);
    }

    @Override
    public void close() {
        memory.close();
    }
}
