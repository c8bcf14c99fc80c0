package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.UnfitValue;
import dev.leastwise.engine.Budget;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Decimals too wide for a long, and unsigned integers of 64 bits. */
final class DecimalVector extends ColumnVector {
    private final @Nullable BigDecimal[] values;
    private final BigInteger tooLarge;

    DecimalVector(LeafType type, int size, Budget budget) {
        super(type, size, budget);
        budget.reserve((long) Column.Decimals.BYTES_PER_VALUE * size);
        values = new BigDecimal[size];
        tooLarge = BigInteger.TEN.pow(type.sql().precision());
    }

    @Override
    void readPlain(ByteBuffer in, int at, int count) {
        int scale = type.sql().scale();
        for (int i = at; i < at + count; i++) {
            values[i] = switch (type.physical()) {
                case INT32 -> BigDecimal.valueOf(in.getInt(), scale);
                case INT64 -> fromLong(in.getLong(), scale);
                default -> readBigEndian(in, scale);
            };
        }
    }

    private BigDecimal fromLong(long stored, int scale) {
        return stored < 0 && type.form() == LeafType.Form.UNSIGNED
                ? new BigDecimal(BigInteger.valueOf(stored & Long.MAX_VALUE).setBit(Long.SIZE - 1))
                : BigDecimal.valueOf(stored, scale);
    }

    private BigDecimal readBigEndian(ByteBuffer in, int scale) {
        int length = nextLength(in);
        BigInteger unscaled =
                length == 0 ? BigInteger.ZERO : new BigInteger(PageBuffer.array(in), in.position(), length);
        in.position(in.position() + length);
        if (unscaled.abs().compareTo(tooLarge) >= 0) {
            throw new UnfitValue("of " + length + " bytes", type.sql());
        }
        return unscaled.bitLength() < Long.SIZE
                ? BigDecimal.valueOf(unscaled.longValue(), scale)
                : new BigDecimal(unscaled, scale);
    }

    @Override
    void lookUp(Column dictionary, int[] ids, int at, int count) {
        @Nullable BigDecimal[] entries = ((Column.Decimals) dictionary).values();
        for (int i = 0; i < count; i++) {
            values[at + i] = entries[ids[i]];
        }
    }

    @Override
    void spread(int at, int present, int[] levels, int rows, int defined) {
        for (int row = rows - 1, left = present; row >= left; row--) {
            values[at + row] = levels[row] == defined ? values[at + --left] : null;
        }
    }

    @Override
    Column build() {
        return new Column.Decimals(type.sql(), values);
    }
}
