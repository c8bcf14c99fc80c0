package dev.leastwise.driver.format.parquet;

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
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a nested column as JSON text. Rows are staged first, since their size is not known before. */
final class JsonReader implements ColumnReader {
    private static final int STAGED_BYTES = 1 << 18;

    private final NestedShape shape;
    private final Reservation memory;

    /** Holds the staged rows past the usual few. */
    private final Reservation staging;

    private final Leaves leaves;
    private final JsonText json;
    private final NestedJson writer;
    private final PageBuffer encoded;
    private final List<byte @Nullable []> staged = new ArrayList<>();
    private long stagedBytes;

    JsonReader(OpenFile file, SchemaNode column, RowGroup group, Budget budget, ColumnWarnings warnings) {
        shape = NestedShape.of(column);
        memory = new Reservation(budget);
        staging = new Reservation(memory);
        leaves = new Leaves(file, column, group, memory, warnings);
        json = new JsonText(memory);
        writer = new NestedJson(leaves, json, warnings);
        encoded = new PageBuffer(memory);
    }

    /** Assembles one more row for the next {@link #read}, and returns its {@link Leaves#endRow weight}. */
    long stageRow() {
        byte[] value = null;
        if (!writer.passIfNull(shape)) {
            writer.write(shape);
            value = json.cut(0).getBytes(StandardCharsets.UTF_8);
            stagedBytes += Integer.BYTES + value.length;
            if (stagedBytes > STAGED_BYTES) {
                staging.reserve(value.length);
            }
        }
        staged.add(value);
        return leaves.endRow();
    }

    /** Returns the weight of the row. */
    long skipRow() {
        return leaves.skipRow();
    }

    /** Starts with the staged rows, of which there are no more than {@code rows}. */
    @Override
    public void read(ColumnVector out, int at, int rows) {
        for (int done = 0; done < rows; ) {
            while (staged.size() < Math.min(Scratch.BLOCK, rows - done) && stagedBytes < STAGED_BYTES) {
                stageRow();
            }
            done += flush(out, at + done);
        }
    }

    private int flush(ColumnVector out, int at) {
        int[] present = new int[staged.size()];
        int count = 0;
        ByteBuffer plain = encoded.take(stagedBytes);
        for (int row = 0; row < present.length; row++) {
            byte[] value = staged.get(row);
            if (value != null) {
                plain.putInt(value.length).put(value);
                present[row] = 1;
                count++;
            }
        }
        staged.clear();
        staging.close();
        stagedBytes = 0;
        out.readPlain(plain.flip(), at, count);
        out.spread(at, count, present, present.length, 1);
        return present.length;
    }

    @Override
    public void skip(long rows) {
        for (long row = 0; row < rows; row++) {
            skipRow();
        }
    }

    @Override
    public void close() {
        memory.close();
    }
}
