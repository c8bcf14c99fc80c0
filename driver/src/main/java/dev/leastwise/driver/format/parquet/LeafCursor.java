package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.format.parquet.metadata.LeafChunk;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Steps through the entries of one leaf of a nested column. */
final class LeafCursor {
    private static final int BLOCK = 512;

    private final LeafType type;
    private final int defined;
    private final long[] entryWeights;
    private final ColumnWarnings warnings;
    private final LeafChunkReader reader;
    private final Scratch scratch;
    private final Reservation block;
    private final int[] position = {0};
    private int blockSize;
    private boolean hasLevels;
    private @Nullable Column values;
    private @Nullable Cell cell;
    private long weight;

    /** Takes what an entry weighs at each definition level, apart from the bytes of its value. */
    LeafCursor(
            OpenFile file,
            SchemaNode leaf,
            LeafChunk chunk,
            long[] entryWeights,
            Budget budget,
            ColumnWarnings warnings) {
        this.entryWeights = entryWeights;
        this.warnings = warnings;
        this.type = Objects.requireNonNull(leaf.leafType());
        this.defined = leaf.definition();
        this.scratch = new Scratch(BLOCK, budget);
        this.reader = new LeafChunkReader(file, leaf, chunk, scratch, budget, warnings);
        this.block = new Reservation(budget);
    }

    boolean hasMore() {
        return position[0] < blockSize || reader.hasMore();
    }

    /** Returns the repetition level of the current entry, or 0 at the end, as if a new row began. */
    int repetition() {
        if (!hasMore()) {
            return 0;
        }
        fill();
        return scratch.repetitions()[position[0]];
    }

    int definition() {
        fill();
        return hasLevels ? scratch.definitions()[position[0]] : defined;
    }

    /** Returns the current value in stored form, or null. */
    @Nullable
    Object value() {
        fill();
        return Objects.requireNonNull(cell).stored();
    }

    void advance() {
        weight += entryWeights[definition()] + valueBytes(position[0]++);
    }

    private int valueBytes(int entry) {
        if (values instanceof Column.Dictionary coded) {
            int code = coded.codes()[entry];
            return code < 0 ? 0 : coded.entries().lengths()[code];
        }
        return values instanceof Column.Text text ? Math.max(0, text.lengths()[entry]) : type.width();
    }

    /** Returns the weight of the entries that have been passed since the last call. */
    long takeWeight() {
        long taken = weight;
        weight = 0;
        return taken;
    }

    void skipRow() {
        do {
            advance();
        } while (repetition() > 0);
    }

    private void fill() {
        if (position[0] == blockSize) {
            block.close();
            blockSize = reader.nextBlock(BLOCK);
            position[0] = 0;
            ColumnVector vector = ColumnVector.of(type, blockSize, block, warnings);
            hasLevels = reader.readBlock(vector, 0, blockSize);
            values = vector.build();
            cell = values.cell(position, 0);
        }
    }
}
