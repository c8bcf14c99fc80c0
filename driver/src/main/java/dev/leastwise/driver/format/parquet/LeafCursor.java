package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Cell;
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
    private final LeafChunkReader reader;
    private final Scratch scratch;
    private final Reservation block;
    private final int[] position = {0};
    private int blockSize;
    private boolean hasLevels;
    private @Nullable Cell cell;

    LeafCursor(OpenFile file, SchemaNode leaf, LeafChunk chunk, Budget budget) {
        this.type = Objects.requireNonNull(leaf.leafType());
        this.defined = leaf.definition();
        this.scratch = new Scratch(BLOCK, budget);
        this.reader = new LeafChunkReader(file, leaf, chunk, scratch, budget);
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
        return scratch.repetitions[position[0]];
    }

    int definition() {
        fill();
        return hasLevels ? scratch.definitions[position[0]] : defined;
    }

    /** Returns the current value, to be evaluated before the cursor moves. */
    Cell value() {
        fill();
        return Objects.requireNonNull(cell);
    }

    void advance() {
        fill();
        position[0]++;
    }

    void skipRow() {
        do {
            advance();
        } while (repetition() > 0);
    }

    boolean lostDigits() {
        return reader.lostDigits();
    }

    private void fill() {
        if (position[0] == blockSize) {
            block.close();
            blockSize = reader.nextBlock(BLOCK);
            position[0] = 0;
            ColumnVector values = ColumnVector.of(type, blockSize, block);
            hasLevels = reader.readBlock(values, 0, blockSize);
            cell = values.build().cell(position, 0);
        }
    }
}
