package dev.leastwise.driver.format.csv.value;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.format.csv.text.Swar;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Turns cells into a column that is not text, and gathers their evidence on the way. The values are right if the
 * evidence on the whole column leads to the same reading; otherwise the caller discards them. For one thread.
 */
public final class ValueParser {
    private static final long NOT_PLAIN = Long.MIN_VALUE;
    private static final long ZEROS = Swar.repeat('0');
    private static final long[] TENS = {1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000};

    private final MissingValues missing;
    private final Budget budget;
    private long[] values = {};
    private boolean @Nullable [] nulls;

    public ValueParser(MissingValues missing, Budget budget) {
        this.missing = missing;
        this.budget = budget;
    }

    /** Returns the column, with its memory reserved in {@code owner}. */
    public Column parse(
            ChunkColumn cells, ColumnReading reading, CellReader reader, TypeEvidence evidence, Budget owner) {
        SqlType type = reading.type();
        int rows = cells.rows();
        if (type.storage() == SqlType.Storage.OBJECT) {
            return wideDecimals(cells, reading, reader, evidence, owner);
        }
        fill(cells, reading, reader, evidence);
        owner.reserve(nulls == null ? 0 : rows);
        if (type.storage() == SqlType.Storage.DOUBLE) {
            double[] doubles = Allocate.doubles(owner, rows);
            for (int row = 0; row < rows; row++) {
                doubles[row] = Double.longBitsToDouble(values[row]);
            }
            return new Column.Doubles(type, doubles, nulls);
        }
        if (!fitInts(rows)) {
            owner.reserve((long) Long.BYTES * rows);
            return new Column.Longs(type, Arrays.copyOf(values, rows), nulls);
        }
        int[] ints = Allocate.ints(owner, rows);
        for (int row = 0; row < rows; row++) {
            ints[row] = (int) values[row];
        }
        return new Column.Ints(type, ints, nulls);
    }

    /** Gathers the evidence alone. The reading only tells which quick path is likely to serve. */
    public void survey(ChunkColumn cells, ColumnReading reading, CellReader reader, TypeEvidence evidence) {
        if (reading.type().kind() == SqlType.Kind.BIGINT || reading.type().kind() == SqlType.Kind.DOUBLE) {
            fill(cells, reading, reader, evidence);
            return;
        }
        for (int row = 0; row < cells.rows() && !evidence.provesText(); row++) {
            reader.read(cells.bytes(), cells.from(row), cells.to(row), evidence);
        }
    }

    /** Takes each run of plain numbers, which add nothing to the evidence, in a tight loop; and the rest one by one. */
    private void fill(ChunkColumn cells, ColumnReading reading, CellReader reader, TypeEvidence evidence) {
        int rows = cells.rows();
        if (values.length < rows) {
            Allocate.free(budget, values);
            values = Allocate.longs(budget, rows + rows / 8);
        }
        nulls = null;
        SqlType.Kind kind = reading.type().kind();
        boolean quick = missing.isDefault() && (kind == SqlType.Kind.BIGINT || kind == SqlType.Kind.DOUBLE);
        for (int row = 0; row < rows && !evidence.provesText(); row++) {
            if (quick) {
                row = kind == SqlType.Kind.BIGINT
                        ? wholeRun(cells, row, reading, evidence)
                        : decimalRun(cells, row, reading, evidence);
            }
            if (row == rows) {
                break;
            } else if (reader.read(cells.bytes(), cells.from(row), cells.to(row), evidence)) {
                values[row] = reader.bits(reading);
            } else {
                nulls = nulls == null ? new boolean[rows] : nulls;
                nulls[row] = true;
                values[row] = 0;
            }
        }
    }

    /** Returns the most digits of a bare whole number that tells nothing new in any form. */
    private static int knownWholeDigits(TypeEvidence evidence) {
        int digits = evidence.saw(TypeEvidence.BARE_NUMBER) && !evidence.allows(CellForm.BOOLEAN)
                ? NumberReader.SAFE_DIGITS
                : 0;
        if (evidence.allows(CellForm.DECIMAL_POINT)) {
            digits = Math.min(digits, evidence.withPoint.wholeDigits);
        }
        return evidence.allows(CellForm.DECIMAL_COMMA) ? Math.min(digits, evidence.withComma.wholeDigits) : digits;
    }

    private int wholeRun(ChunkColumn cells, int start, ColumnReading reading, TypeEvidence evidence) {
        byte[] bytes = cells.bytes();
        int[] bounds = cells.bounds();
        long[] out = values;
        int most = evidence.allows(reading.form()) ? knownWholeDigits(evidence) : 0;
        int row = start;
        for (int rows = cells.rows(); row < rows; row++) {
            int from = bounds[2 * row];
            boolean negative = bytes[from] == '-';
            from += negative ? 1 : 0;
            int length = bounds[2 * row + 1] - from;
            if (length < 1 || length > most || (bytes[from] == '0' && length > 1)) {
                break;
            }
            long value = digits(bytes, from, length);
            if (value == NOT_PLAIN) {
                break;
            }
            out[row] = negative ? -value : value;
        }
        return row;
    }

    private int decimalRun(ChunkColumn cells, int start, ColumnReading reading, TypeEvidence evidence) {
        CellForm form = reading.form();
        CellForm other = form == CellForm.DECIMAL_POINT ? CellForm.DECIMAL_COMMA : CellForm.DECIMAL_POINT;
        TypeEvidence.Numbers known = evidence.numbers(form);
        if (!evidence.allows(form) || evidence.allows(other) || !known.marked) {
            return start;
        }
        int mark = form == CellForm.DECIMAL_POINT ? '.' : ',';
        int mostWhole = known.wholeDigits;
        int mostScale = known.scale;
        byte[] bytes = cells.bytes();
        int[] bounds = cells.bounds();
        long[] out = values;
        int row = start;
        for (int rows = cells.rows(); row < rows; row++) {
            int from = bounds[2 * row];
            int to = bounds[2 * row + 1];
            boolean negative = bytes[from] == '-';
            from += negative ? 1 : 0;
            int whole = Swar.indexOf(bytes, from, to, mark) - from;
            int scale = Math.max(0, to - from - whole - 1);
            boolean familiar = bytes[from] == '0' ? whole == 1 : whole <= mostWhole;
            if (whole < 1 || !familiar || scale > mostScale || whole + scale > NumberReader.SAFE_DIGITS) {
                break;
            }
            long before = digits(bytes, from, whole);
            long after = scale == 0 ? 0 : digits(bytes, to - scale, scale);
            if (before == NOT_PLAIN || after == NOT_PLAIN) {
                break;
            }
            // Both operands are exact, so the quotient is the nearest double.
            double power = NumberReader.POWERS[scale];
            double value = ((double) before * power + (double) after) / power;
            out[row] = Double.doubleToRawLongBits(negative ? -value : value);
        }
        return row;
    }

    /** Returns the value of 1 to 16 digits, or {@link #NOT_PLAIN}. */
    private static long digits(byte[] bytes, int from, int length) {
        if (length <= Long.BYTES) {
            return eightDigits(bytes, from, length);
        }
        long high = eightDigits(bytes, from, Long.BYTES);
        long low = eightDigits(bytes, from + Long.BYTES, length - Long.BYTES);
        return high == NOT_PLAIN || low == NOT_PLAIN ? NOT_PLAIN : high * TENS[length - Long.BYTES] + low;
    }

    /** Joins neighbouring digits into pairs, then fours, then eight. */
    private static long eightDigits(byte[] bytes, int from, int length) {
        long digits = (Swar.word(bytes, from) ^ ZEROS) << (Long.SIZE - Byte.SIZE * length);
        if (((digits | (digits + Swar.repeat(0x80 - 10))) & Swar.HIGHS) != 0) {
            return NOT_PLAIN;
        }
        long pairs = (digits * 10 + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
        long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
        return (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
    }

    private boolean fitInts(int rows) {
        long lost = 0;
        for (int row = 0; row < rows; row++) {
            lost |= values[row] ^ (int) values[row];
        }
        return lost == 0;
    }

    private static Column wideDecimals(
            ChunkColumn cells, ColumnReading reading, CellReader reader, TypeEvidence evidence, Budget owner) {
        owner.reserve((long) Column.Decimals.BYTES_PER_VALUE * cells.rows());
        @Nullable BigDecimal[] decimals = new BigDecimal[cells.rows()];
        for (int row = 0; row < decimals.length; row++) {
            if (reader.read(cells.bytes(), cells.from(row), cells.to(row), evidence)) {
                decimals[row] = reader.decimal(reading);
            }
        }
        return new Column.Decimals(reading.type(), decimals);
    }
}
