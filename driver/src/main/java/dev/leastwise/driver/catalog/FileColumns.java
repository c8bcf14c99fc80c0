package dev.leastwise.driver.catalog;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Bounds;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.Spares;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** How one file supplies the columns of its table: each is one of the file's own, widened, or else a constant. */
interface FileColumns {
    Table file();

    String path();

    /** Returns a field of the table. */
    Field field(int column);

    /** Returns the column of the file that supplies one of the table, or -1. */
    int source(int column);

    /** Returns the value, in stored form, of a column that has no source. */
    @Nullable
    Object constant(int column);

    /** Returns the columns that the file has to supply for {@code wanted}, in the same order. */
    default int[] sources(int[] wanted) {
        return Arrays.stream(wanted)
                .map(this::source)
                .filter(source -> source >= 0)
                .toArray();
    }

    /** Turns what was read for {@link #sources} into the wanted columns, each when it is first asked for. */
    default List<Column> complete(int[] wanted, List<Column> read, int rows, Budget budget) {
        int[] places = new int[wanted.length];
        for (int i = 0, next = 0; i < wanted.length; i++) {
            places[i] = source(wanted[i]) < 0 ? -1 : next++;
        }
        return Lists.lazy(
                wanted.length,
                i -> places[i] >= 0
                        ? ColumnWidening.convert(read.get(places[i]), field(wanted[i]), path(), budget)
                        : Columns.constant(field(wanted[i]).type(), constant(wanted[i]), rows, budget));
    }

    default Batches stream(int[] wanted, Work work) {
        return completing(wanted, file().stream(sources(wanted), work), List::copyOf, work);
    }

    /** Tests the constants here, and leaves to the file those of its columns whose values stay as they are. */
    default List<TableSegment> segments(Sieve sieve, Work work) {
        Map<Integer, Predicate<Bounds>> own = new HashMap<>();
        for (Map.Entry<Integer, Predicate<Bounds>> test : sieve.tests().entrySet()) {
            int column = test.getKey();
            int source = source(column);
            if (source < 0 && !test.getValue().test(Bounds.of(constant(column)))) {
                return List.of();
            } else if (source >= 0
                    && keepsValues(
                            file().fields(work).get(source).type(),
                            field(column).type())) {
                own.put(source, test.getValue());
            }
        }
        return Lists.map(file().segments(new Sieve(own), work), segment -> new TableSegment() {
            @Override
            public long rowCount() {
                return segment.rowCount();
            }

            @Override
            public Batches open(int[] wanted, Spares spares, Work reader) {
                return completing(wanted, segment.open(sources(wanted), spares, reader), lazy -> lazy, reader);
            }
        });
    }

    private static boolean keepsValues(SqlType from, SqlType to) {
        return from.equals(to) || (from.isInteger() && to.isInteger());
    }

    private Batches completing(int[] wanted, Batches batches, UnaryOperator<List<Column>> finish, Work work) {
        Reservation memory = new Reservation(work);
        return new Batches() {
            @Override
            public @Nullable Batch read(int index) {
                Batch batch = batches.read(index);
                try (memory) {
                    return batch == null
                            ? null
                            : new Batch(
                                    batch.rowCount(),
                                    finish.apply(complete(wanted, batch.columns(), batch.rowCount(), memory)),
                                    (column, rows) -> pick(wanted, batch, column, rows, memory));
                }
            }

            @Override
            public int count(int index) {
                return batches.count(index);
            }

            @Override
            public void close() {
                memory.close();
                batches.close();
            }
        };
    }

    private @Nullable Column pick(int[] wanted, Batches.Batch batch, int column, int[] rows, Budget budget) {
        Column picked = source(wanted[column]) < 0
                ? null
                : batch.picker().pick(sources(Arrays.copyOf(wanted, column)).length, rows);
        return picked == null ? null : ColumnWidening.convert(picked, field(wanted[column]), path(), budget);
    }
}
