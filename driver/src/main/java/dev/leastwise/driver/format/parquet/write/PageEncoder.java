package dev.leastwise.driver.format.parquet.write;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DecimalType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MicroSeconds;
import org.apache.parquet.format.NanoSeconds;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeType;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;

/** Chooses the Parquet type of one column, and encodes its rows as pages. */
final class PageEncoder {
    private static final int PAGE_ROWS = 1 << 14;
    private static final int PAGE_BYTES = 1 << 20;
    private static final int INT_DIGITS = 9;
    private static final int NANOS_PER_MICRO = 1000;

    /** Definition levels, then PLAIN values. */
    record Page(int rows, byte[] bytes) {}

    private final int[] position = {0};
    private final Cell cell;
    private final SchemaElement element;

    /** Nanoseconds are written as microseconds where that loses nothing, since more engines read those. */
    private final int divisor;

    private final boolean nanos;

    PageEncoder(String name, Column column, Budget budget) {
        SqlType type = column.type();
        cell = column.cell(position, 0);
        boolean storedAsNanos = type.kind() == SqlType.Kind.TIME
                || (type.isTimestamp() && type.scale() == SqlType.TIMESTAMP_NANOS.scale());
        nanos = storedAsNanos && hasNanos(column.size(), budget);
        divisor = storedAsNanos && !nanos ? NANOS_PER_MICRO : 1;
        element = describe(type, new SchemaElement(name).setRepetition_type(FieldRepetitionType.OPTIONAL));
    }

    SchemaElement element() {
        return element;
    }

    private boolean hasNanos(int size, Budget budget) {
        for (position[0] = 0; position[0] < size; position[0]++) {
            if (position[0] % PAGE_ROWS == 0) {
                budget.checkpoint();
            }
            if (cell.evaluate() && cell.whole % NANOS_PER_MICRO != 0) {
                return true;
            }
        }
        return false;
    }

    private SchemaElement describe(SqlType type, SchemaElement field) {
        TimeUnit unit = nanos ? TimeUnit.NANOS(new NanoSeconds()) : TimeUnit.MICROS(new MicroSeconds());
        return switch (type.kind()) {
            case BOOLEAN -> field.setType(Type.BOOLEAN);
            case TINYINT -> field.setType(Type.INT32).setConverted_type(ConvertedType.INT_8);
            case SMALLINT -> field.setType(Type.INT32).setConverted_type(ConvertedType.INT_16);
            case NULL, INTEGER -> field.setType(Type.INT32);
            case BIGINT -> field.setType(Type.INT64);
            case DECIMAL -> describeDecimal(type, field);
            case REAL -> field.setType(Type.FLOAT);
            case DOUBLE -> field.setType(Type.DOUBLE);
            case VARCHAR -> field.setType(Type.BYTE_ARRAY).setConverted_type(ConvertedType.UTF8);
            case VARBINARY -> field.setType(Type.BYTE_ARRAY);
            case DATE -> field.setType(Type.INT32).setConverted_type(ConvertedType.DATE);
            case TIME -> field.setType(Type.INT64).setLogicalType(LogicalType.TIME(new TimeType(false, unit)));
            case TIMESTAMP, TIMESTAMP_TZ ->
                field.setType(Type.INT64)
                        .setLogicalType(LogicalType.TIMESTAMP(
                                new TimestampType(type.kind() == SqlType.Kind.TIMESTAMP_TZ, unit)));
        };
    }

    private static SchemaElement describeDecimal(SqlType type, SchemaElement field) {
        if (type.storage() == SqlType.Storage.LONG) {
            field.setType(type.precision() <= INT_DIGITS ? Type.INT32 : Type.INT64);
        } else {
            int width = BigInteger.TEN.pow(type.precision()).bitLength() / Byte.SIZE + 1;
            field.setType(Type.FIXED_LEN_BYTE_ARRAY).setType_length(width);
        }
        return field.setConverted_type(ConvertedType.DECIMAL)
                .setPrecision(type.precision())
                .setScale(type.scale())
                .setLogicalType(LogicalType.DECIMAL(new DecimalType(type.scale(), type.precision())));
    }

    /** Encodes as many rows from {@code from} as make a page, stopping at {@code to}. */
    Page encode(int from, int to) {
        Output values = new Output();
        BitSet present = new BitSet();
        BitSet booleans = new BitSet();
        int rows = 0;
        int count = 0;
        for (; rows < Math.min(PAGE_ROWS, to - from) && values.size() < PAGE_BYTES; rows++) {
            position[0] = from + rows;
            if (cell.evaluate()) {
                present.set(rows);
                if (element.getType() == Type.BOOLEAN) {
                    booleans.set(count++, cell.whole != 0);
                } else {
                    writeValue(values);
                }
            }
        }
        Output levels = new Output();
        levels.putVarint(bytesFor(rows) << 1 | 1);
        levels.writeBytes(Arrays.copyOf(present.toByteArray(), bytesFor(rows)));
        Output page = new Output();
        page.putWithLength(levels.toByteArray());
        page.writeBytes(Arrays.copyOf(booleans.toByteArray(), bytesFor(count)));
        page.writeBytes(values.toByteArray());
        return new Page(rows, page.toByteArray());
    }

    private static int bytesFor(int bits) {
        return (bits + Byte.SIZE - 1) / Byte.SIZE;
    }

    private void writeValue(Output out) {
        switch (element.getType()) {
            case INT32 -> out.put(cell.whole, Integer.BYTES);
            case INT64 -> out.put(cell.whole / divisor, Long.BYTES);
            case FLOAT -> out.put(Float.floatToRawIntBits((float) cell.real), Float.BYTES);
            case DOUBLE -> out.put(Double.doubleToRawLongBits(cell.real), Double.BYTES);
            case BYTE_ARRAY ->
                out.putWithLength(
                        cell.object instanceof Bytes bytes
                                ? bytes.array()
                                : ((String) cell.object).getBytes(StandardCharsets.UTF_8));
            default -> out.putBigEndian(((BigDecimal) cell.object).unscaledValue(), element.getType_length());
        }
    }

    private static final class Output extends ByteArrayOutputStream {
        private final byte[] word = new byte[Long.BYTES];

        /** Writes the low bytes of a value, the lowest first. */
        void put(long value, int bytes) {
            for (int i = 0; i < bytes; i++) {
                word[i] = (byte) (value >>> (Byte.SIZE * i));
            }
            write(word, 0, bytes);
        }

        void putVarint(int value) {
            int rest = value;
            for (; rest > 0x7f; rest >>>= 7) {
                write(rest | 0x80);
            }
            write(rest);
        }

        void putWithLength(byte[] bytes) {
            put(bytes.length, Integer.BYTES);
            writeBytes(bytes);
        }

        void putBigEndian(BigInteger value, int width) {
            byte[] digits = value.toByteArray();
            byte[] padded = new byte[width];
            Arrays.fill(padded, (byte) (value.signum() >> 1));
            System.arraycopy(digits, 0, padded, width - digits.length, digits.length);
            writeBytes(padded);
        }
    }
}
