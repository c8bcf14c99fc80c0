package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.nio.ByteBuffer;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * The arrays of a column while they are being filled. Threads may fill different rows at once.
 *
 * <p>The values of a block of rows are first written side by side from its first row, and then {@link #spread} moves
 * them apart if there are NULLs among them.
 */
abstract sealed class ColumnVector permits IntVector, LongVector, DoubleVector, DecimalVector, TextVector {
    final LeafType type;
    final Budget budget;
    private final int size;
    private boolean @Nullable [] nulls;

    ColumnVector(LeafType type, int size, Budget budget) {
        this.type = type;
        this.size = size;
        this.budget = budget;
    }

    static ColumnVector of(LeafType type, int size, Budget budget, ColumnWarnings warnings) {
        return of(type, size, null, budget, warnings);
    }

    /** The same, in the arrays of a column that is no longer needed, if they suit. */
    static ColumnVector of(LeafType type, int size, @Nullable Column spent, Budget budget, ColumnWarnings warnings) {
        Column spare = spent != null && spent.size() == size ? spent : null;
        boolean narrow = type.physical() == Type.BOOLEAN
                || (type.physical() == Type.INT32 && type.form() == LeafType.Form.NATURAL && type.factor() == 1);
        return switch (type.sql().storage()) {
            case LONG ->
                narrow
                        ? new IntVector(type, size, spare, budget, warnings)
                        : new LongVector(type, size, spare, budget, warnings);
            case DOUBLE -> new DoubleVector(type, size, spare, budget);
            case OBJECT ->
                type.sql().kind() == SqlType.Kind.DECIMAL
                        ? new DecimalVector(type, size, budget)
                        : new TextVector(type, size, spare, budget);
        };
    }

    /** Decodes {@code count} PLAIN values, and moves {@code in} past them. */
    abstract void readPlain(ByteBuffer in, int at, int count);

    /** Copies entries of a dictionary, which a vector of the same type has built. The ids are in range. */
    abstract void lookUp(Column dictionary, int[] ids, int at, int count);

    /** Moves the {@code present} values at {@code at} to those of the next rows whose level is {@code defined}. */
    abstract void spread(int at, int present, int[] levels, int rows, int defined);

    abstract Column build();

    final void markNulls(int at, int[] levels, int rows, int defined) {
        boolean[] flags = allocateNulls();
        for (int i = 0; i < rows; i++) {
            flags[at + i] = levels[i] != defined;
        }
    }

    final synchronized boolean @Nullable [] nulls() {
        return nulls;
    }

    private synchronized boolean[] allocateNulls() {
        if (nulls == null) {
            nulls = Allocate.booleans(budget, size);
        }
        return nulls;
    }

    /** Returns the next {@code count} values of a type of fixed width. */
    final ByteBuffer cutValues(ByteBuffer in, int count) {
        return PageBuffer.cut(in, (long) count * type.width());
    }

    /** Returns the length of the next byte array, with {@code in} at its first byte. */
    final int nextLength(ByteBuffer in) {
        int length = type.width() > 0 ? type.width() : in.getInt();
        CorruptData.unless(length >= 0 && length <= in.remaining(), "a value reaches past the end of its page");
        return length;
    }
}
