package dev.leastwise.driver.column;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Operations on whole columns. A result may share arrays with the columns it came from. */
public final class Columns {
    private Columns() {}

    /** Returns the rows of {@code parts}, which all have {@code type}, one part after another. */
    public static Column concat(SqlType type, List<Column> parts, Budget budget) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        return parts.isEmpty() ? constant(type, null, 0, budget) : new Concatenation(type, parts, budget).column();
    }

    /** Returns {@code columns}, whose memory stays reserved when {@code reservation} closes, for the caller to release. */
    public static List<Column> handOver(List<Column> columns, Reservation reservation) {
        long bytes = 0;
        for (Column column : columns) {
            bytes += column.bytes();
        }
        reservation.handOver(bytes);
        return columns;
    }

    /** Returns the given rows of {@code column}, in that order. */
    public static Column gather(Column column, int[] rows, Budget budget) {
        if (column instanceof Column.Ints ints) {
            return new Column.Ints(
                    ints.type(), Allocate.gather(budget, ints.values(), rows), gatherNulls(ints.nulls(), rows, budget));
        } else if (column instanceof Column.Longs longs) {
            return new Column.Longs(
                    longs.type(), gather(longs.values(), rows, budget), gatherNulls(longs.nulls(), rows, budget));
        } else if (column instanceof Column.Doubles doubles) {
            return new Column.Doubles(
                    doubles.type(), gather(doubles.values(), rows, budget), gatherNulls(doubles.nulls(), rows, budget));
        } else if (column instanceof Column.Dictionary dictionary) {
            return new Column.Dictionary(Allocate.gather(budget, dictionary.codes(), rows), dictionary.entries());
        } else if (column instanceof Column.Text text) {
            return new Column.Text(
                    text.type(),
                    text.pages(),
                    gather(text.addresses(), rows, budget),
                    Allocate.gather(budget, text.lengths(), rows));
        }
        if (column instanceof Column.Unscaled digits) {
            return new Column.Unscaled(
                    digits.type(), gather(digits.values(), rows, budget), gatherNulls(digits.nulls(), rows, budget));
        }
        @Nullable BigDecimal[] values = ((Column.Decimals) column).values();
        @Nullable BigDecimal[] gathered = references(rows.length, budget);
        Arrays.setAll(gathered, i -> values[rows[i]]);
        return new Column.Decimals(column.type(), gathered);
    }

    /** Returns gathered rows that keep no more text alive than their own, or than a dictionary no larger than they are. */
    public static Column compact(Column column, Budget budget) {
        if (column instanceof Column.Dictionary coded && coded.entries().size() > coded.size()) {
            return compacted(coded.entries(), coded.codes(), budget);
        }
        return column instanceof Column.Text text
                ? compacted(text, IntStream.range(0, text.size()).toArray(), budget)
                : column;
    }

    /** Copies some values to one page. Row -1 is NULL. They come from one batch, which is far below the limit of an array. */
    private static Column.Text compacted(Column.Text text, int[] rows, Budget budget) {
        long[] addresses = Allocate.longs(budget, rows.length);
        int[] lengths = Allocate.ints(budget, rows.length);
        long size = 0;
        for (int i = 0; i < rows.length; i++) {
            addresses[i] = size;
            lengths[i] = rows[i] < 0 ? -1 : text.lengths()[rows[i]];
            size += Math.max(0, lengths[i]);
        }
        byte[] page = Allocate.bytes(budget, Limits.checkRows(size, "A batch of text"));
        for (int i = 0; i < rows.length; i++) {
            if (lengths[i] > 0) {
                System.arraycopy(text.page(rows[i]), text.offset(rows[i]), page, (int) addresses[i], lengths[i]);
            }
        }
        return new Column.Text(text.type(), new byte[][] {page}, addresses, lengths);
    }

    /** Returns {@code size} copies of a value in stored form. */
    public static Column constant(SqlType type, @Nullable Object stored, int size, Budget budget) {
        if (type.storage() == SqlType.Storage.OBJECT && type.kind() != SqlType.Kind.DECIMAL) {
            ColumnBuilder entries = new ColumnBuilder(type, 0, budget);
            int[] codes = Allocate.ints(budget, size);
            if (stored == null) {
                Arrays.fill(codes, -1);
            } else {
                entries.addStored(stored);
            }
            return new Column.Dictionary(codes, (Column.Text) entries.build());
        }
        if (type.storage() == SqlType.Storage.OBJECT) {
            @Nullable BigDecimal[] values = references(size, budget);
            Arrays.fill(values, (BigDecimal) stored);
            return new Column.Decimals(type, values);
        }
        return constantNumber(type, stored, size, budget);
    }

    /** Returns a value of a column that is stored as longs. */
    public static long wholeAt(Column column, int row) {
        return column instanceof Column.Ints ints ? ints.values()[row] : ((Column.Longs) column).values()[row];
    }

    /** Returns a value of a DECIMAL that is too wide for a long. */
    public static @Nullable BigDecimal decimalAt(Column column, int row) {
        if (column instanceof Column.Unscaled digits) {
            return digits.isNull(row)
                    ? null
                    : BigDecimal.valueOf(digits.values()[row], digits.type().scale());
        }
        return ((Column.Decimals) column).values()[row];
    }

    /** Returns which rows of a column of longs or doubles are NULL, or null if none is or it is another column. */
    public static boolean @Nullable [] nullFlags(Column column) {
        if (column instanceof Column.Ints ints) {
            return ints.nulls();
        } else if (column instanceof Column.Longs longs) {
            return longs.nulls();
        } else if (column instanceof Column.Unscaled digits) {
            return digits.nulls();
        }
        return column instanceof Column.Doubles doubles ? doubles.nulls() : null;
    }

    /** Returns {@code nulls[rows[i]]} for each i, or null if {@code nulls} is. */
    public static boolean @Nullable [] gatherNulls(boolean @Nullable [] nulls, int[] rows, Budget budget) {
        if (nulls == null) {
            return null;
        }
        boolean[] gathered = Allocate.booleans(budget, rows.length);
        Parallel.forRanges(budget, rows.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                gathered[i] = nulls[rows[i]];
            }
        });
        return gathered;
    }

    /** Makes room for decimals that exist already. */
    static @Nullable BigDecimal[] references(int size, Budget budget) {
        budget.reserve((long) Long.BYTES * size);
        return new BigDecimal[size];
    }

    private static Column constantNumber(SqlType type, @Nullable Object stored, int size, Budget budget) {
        boolean[] nulls = null;
        if (stored == null) {
            nulls = Allocate.booleans(budget, size);
            Arrays.fill(nulls, true);
        }
        if (type.storage() == SqlType.Storage.DOUBLE) {
            double[] values = Allocate.doubles(budget, size);
            Arrays.fill(values, stored == null ? 0 : (Double) stored);
            return new Column.Doubles(type, values, nulls);
        }
        long value = stored == null ? 0 : (Long) stored;
        if (value == (int) value) {
            int[] values = Allocate.ints(budget, size);
            Arrays.fill(values, (int) value);
            return new Column.Ints(type, values, nulls);
        }
        long[] values = Allocate.longs(budget, size);
        Arrays.fill(values, value);
        return new Column.Longs(type, values, nulls);
    }

    private static long[] gather(long[] values, int[] rows, Budget budget) {
        long[] gathered = Allocate.longs(budget, rows.length);
        Parallel.forRanges(budget, rows.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                gathered[i] = values[rows[i]];
            }
        });
        return gathered;
    }

    private static double[] gather(double[] values, int[] rows, Budget budget) {
        double[] gathered = Allocate.doubles(budget, rows.length);
        Parallel.forRanges(budget, rows.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                gathered[i] = values[rows[i]];
            }
        });
        return gathered;
    }
}
