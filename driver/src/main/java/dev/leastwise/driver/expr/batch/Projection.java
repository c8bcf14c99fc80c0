package dev.leastwise.driver.expr.batch;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.ColumnBuilder;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.common.Workers;
import dev.leastwise.driver.expr.value.Decimals;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Computes one expression in some rows of a table, into a column. */
final class Projection {
    private final Expr expr;
    private final SqlType type;
    private final InputColumns inputs;
    private final int @Nullable [] rows;
    private final int size;
    private final Work work;

    /** Takes the value of one output row. */
    @FunctionalInterface
    private interface Sink {
        void accept(int index, Cell cell);
    }

    Projection(Expr expr, InputColumns inputs, int rowCount, int @Nullable [] rows, Work work) {
        this.expr = expr;
        this.type = expr.type();
        this.inputs = inputs;
        this.rows = rows;
        this.size = rows == null ? rowCount : rows.length;
        this.work = work;
    }

    Column column() {
        Column bare = inputs.column(expr);
        if (bare != null) {
            return rows == null ? bare : Columns.gather(bare, rows, work);
        } else if (expr instanceof Expr.Literal literal) {
            return Columns.constant(type, literal.value(), size, work);
        } else if (expr instanceof Expr.Cast cast) {
            Column source = inputs.column(cast.operand());
            Column widened = source == null ? null : WideningCasts.apply(source, type, rows, work);
            if (widened != null) {
                return widened;
            }
        }
        Column.Dictionary dictionary = inputs.soleDictionary();
        return dictionary != null && dictionary.entries().size() < size ? byEntry(dictionary) : byRow();
    }

    private int row(int index) {
        return rows == null ? index : rows[index];
    }

    /** Evaluates one row for each entry in use, and spreads the results. */
    private Column byEntry(Column.Dictionary dictionary) {
        int[] codes = dictionary.codes();
        int[] slots = Allocate.ints(work, dictionary.entries().size() + 1);
        int[] samples = sampleRows(codes, slots);
        Column results = new Projection(expr, inputs, codes.length, samples, work).byRow();
        Allocate.free(work, samples);
        Column.Text entries = results instanceof Column.Text text ? withoutNulls(text, slots) : null;
        int[] picks = Allocate.ints(work, size);
        Parallel.forRanges(work, size, (from, to) -> {
            for (int i = from; i < to; i++) {
                picks[i] = slots[codes[row(i)] + 1];
            }
        });
        Allocate.free(work, slots);
        if (entries != null) {
            return new Column.Dictionary(picks, entries);
        }
        Column spread = Columns.gather(results, picks, work);
        Allocate.free(work, picks);
        if (!(results instanceof Column.Decimals)) {
            work.release(results.bytes());
        }
        return spread;
    }

    /** Returns a row for each code in use, and puts its index in {@code slots[code + 1]}; unused slots get -1. */
    private int[] sampleRows(int[] codes, int[] slots) {
        Arrays.fill(slots, -1);
        Parallel.forRanges(work, size, (from, to) -> {
            for (int i = from; i < to; i++) {
                // Threads may race, but any row with the code will do.
                if (slots[codes[row(i)] + 1] < 0) {
                    slots[codes[row(i)] + 1] = row(i);
                }
            }
        });
        int[] samples =
                Allocate.ints(work, Arrays.stream(slots).filter(row -> row >= 0).count());
        int count = 0;
        for (int slot = 0; slot < slots.length; slot++) {
            if (slots[slot] >= 0) {
                samples[count] = slots[slot];
                slots[slot] = count++;
            }
        }
        return samples;
    }

    /** Drops the NULLs from {@code text} in place, so that it can be a dictionary's entries, and renumbers the slots. */
    private static Column.Text withoutNulls(Column.Text text, int[] slots) {
        int count = 0;
        for (int slot = 0; slot < slots.length; slot++) {
            int index = slots[slot];
            boolean present = index >= 0 && !text.isNull(index);
            slots[slot] = present ? count : -1;
            if (present) {
                text.addresses()[count] = text.addresses()[index];
                text.lengths()[count++] = text.lengths()[index];
            }
        }
        return new Column.Text(
                text.type(),
                text.pages(),
                Arrays.copyOf(text.addresses(), count),
                Arrays.copyOf(text.lengths(), count));
    }

    private Column byRow() {
        if (type.storage() == SqlType.Storage.OBJECT) {
            return objects();
        } else if (type.storage() == SqlType.Storage.DOUBLE) {
            double[] values = Allocate.doubles(work, size);
            return new Column.Doubles(type, values, fill((i, cell) -> values[i] = cell.real));
        } else if (Decimals.largest(type) <= Integer.MAX_VALUE) {
            int[] values = Allocate.ints(work, size);
            return new Column.Ints(type, values, fill((i, cell) -> values[i] = (int) cell.whole));
        }
        long[] values = Allocate.longs(work, size);
        return new Column.Longs(type, values, fill((i, cell) -> values[i] = cell.whole));
    }

    /** Gives {@code sink} each evaluated cell that is not NULL, and returns the flags of the others if there are any. */
    private boolean @Nullable [] fill(Sink sink) {
        boolean[] nulls = Allocate.booleans(work, size);
        forRows((i, cell) -> {
            if (cell.evaluate()) {
                sink.accept(i, cell);
            } else {
                nulls[i] = true;
            }
        });
        for (boolean isNull : nulls) {
            if (isNull) {
                return nulls;
            }
        }
        work.release(size);
        return null;
    }

    private Column objects() {
        ColumnBuilder[] builders = new ColumnBuilder[Math.max(1, Parallel.chunks(size))];
        Arrays.setAll(
                builders, i -> new ColumnBuilder(type, Math.min(Parallel.CHUNK, size - i * Parallel.CHUNK), work));
        forRows((i, cell) -> builders[i / Parallel.CHUNK].add(cell));
        Column column = Columns.concat(
                type, Arrays.stream(builders).map(ColumnBuilder::build).toList(), work);
        if (builders.length > 1) {
            // The parts' arrays are gone, but not the pages or decimals that they pointed to.
            work.release((1L + Long.BYTES + (column instanceof Column.Text ? Integer.BYTES : 0)) * size);
        }
        return column;
    }

    /** Gives {@code sink} the cell of each row, not yet evaluated, in order within a chunk. */
    private void forRows(Sink sink) {
        Workers.forEach(work, Parallel.chunks(size), () -> inputs.evaluator(expr, work), (evaluator, chunk) -> {
            int from = chunk * Parallel.CHUNK;
            int to = from + Math.min(Parallel.CHUNK, size - from);
            for (int i = from; i < to; i++) {

                sink.accept(i, evaluator.at(row(i)));
            }
        });
    }
}
