package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.type.SqlType;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The rows of a table's files, with one batch in memory. It scrolls by reading a batch again. */
public final class StreamCursor implements RowCursor {
    private static final Batches.Batch NO_BATCH = new Batches.Batch(0, List.of());

    private final @Nullable LongSupplier rowCount;
    private final Batches batches;
    private final List<SqlType> types;
    private final Work work;

    /** The position of the first row of each batch up to {@code counted}, whose size is not yet known. */
    private long[] starts = new long[16];

    private int counted;
    private Batches.Batch batch = NO_BATCH;
    private int batchIndex = -1;
    private int row;

    /** Takes a quicker way to count the rows than by their batches, if there is one. */
    public StreamCursor(Batches batches, @Nullable LongSupplier rowCount, List<SqlType> types, Work work) {
        this.batches = batches;
        this.rowCount = rowCount;
        this.types = types;
        this.work = work;
    }

    @Override
    public BigInteger count() {
        if (rowCount != null) {
            return BigInteger.valueOf(rowCount.getAsLong());
        }
        while (note(batches.count(counted))) {
            work.checkpoint();
        }
        return BigInteger.valueOf(starts[counted]);
    }

    @Override
    public boolean seek(BigInteger position) {
        return seek(Positions.saturate(position));
    }

    @Override
    public boolean seek(long position) {
        while (position >= starts[counted]) {
            work.checkpoint();
            // A batch that is about to be used is read at once, rather than counted and then read.
            if (!note(position == starts[counted] ? read(counted) : batches.count(counted))) {
                return false;
            }
        }
        int index = batchHolding(position);
        if (index != batchIndex && read(index) != starts[index + 1] - starts[index]) {
            throw new Failure(SqlState.FILE_CHANGED, "A file changed while its rows were read. Run the query again.");
        }
        row = (int) (position - starts[index]);
        return true;
    }

    /** Takes the size of the first batch that was not counted, and returns whether there is one. */
    private boolean note(int size) {
        if (size < 0) {
            return false;
        } else if (counted + 1 == starts.length) {
            starts = Arrays.copyOf(starts, 2 * starts.length);
        }
        starts[counted + 1] = starts[counted] + size;
        counted++;
        return true;
    }

    private int batchHolding(long position) {
        int found = Arrays.binarySearch(starts, 0, counted, position);
        int index = found >= 0 ? found : -found - 2;
        while (starts[index + 1] <= position) {
            index++;
        }
        return index;
    }

    /** Makes a batch the current one and returns its size, or returns -1 past the last. */
    private int read(int index) {
        batch = NO_BATCH;
        batchIndex = -1;
        Batches.Batch next = batches.read(index);
        if (next == null) {
            return -1;
        }
        for (int i = 0; i < next.columns().size(); i++) {
            if (!next.columns().get(i).type().equals(types.get(i))) {
                throw Batches.widerColumn();
            }
        }
        batch = next;
        batchIndex = index;
        return next.rowCount();
    }

    @Override
    public boolean next() {
        return ++row < batch.rowCount() || seek(starts[batchIndex + 1]);
    }

    @Override
    public boolean previous() {
        return --row >= 0 || (starts[batchIndex] > 0 && seek(starts[batchIndex] - 1));
    }

    @Override
    public Cell cell(int column) {
        return new Cell(types.get(column)) {
            @Override
            public boolean evaluate() {
                return batch.columns().get(column).read(row, this);
            }
        };
    }

    @Override
    public void close() {
        batches.close();
    }
}
