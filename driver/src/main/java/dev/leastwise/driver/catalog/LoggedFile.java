package dev.leastwise.driver.catalog;

import dev.leastwise.driver.catalog.log.Snapshot;
import dev.leastwise.driver.catalog.log.TableLog;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Hashed;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A Parquet file with the columns that its table's log declares, each as wide as it takes to hold the file's values. */
final class LoggedFile extends ForwardingTable {
    private final TableLog log;
    private final String path;
    private final Table file;
    private final List<Snapshot.Declared> declared;
    private final Map<String, Object> partitionValues;
    private final Object identity;
    private volatile @Nullable Layout layout;

    /** The fields, and for each its column in the file or -1. */
    private record Layout(List<Field> fields, List<Integer> sources) {}

    /** Takes the declared columns also as a key, which all the files of a table share. */
    LoggedFile(
            TableLog log,
            String path,
            Table file,
            List<Snapshot.Declared> declared,
            Hashed key,
            Map<String, Object> partitionValues) {
        this.log = log;
        this.path = path;
        this.file = file;
        this.declared = declared;
        this.partitionValues = partitionValues;
        this.identity = List.of(file.identity(), key, partitionValues);
    }

    /** Returns a column as it is where no file has it. */
    static Field field(Snapshot.Declared column) {
        return new Field(
                column.name(), column.type(), column.storedNames().isEmpty() ? "partition values from the log" : "");
    }

    @Override
    Table target(Work work) {
        return file;
    }

    @Override
    public Object identity() {
        return identity;
    }

    @Override
    public List<Field> fields(Work work) {
        return layout(work).fields();
    }

    private Layout layout(Work work) {
        Layout known = layout;
        if (known == null) {
            known = match(file.fields(work));
            layout = known;
        }
        return known;
    }

    private Layout match(List<Field> stored) {
        Map<String, Integer> places = new HashMap<>();
        stored.forEach(field -> places.put(Names.fold(field.name()), places.size()));
        List<Field> fields = new ArrayList<>();
        List<Integer> sources = new ArrayList<>();
        for (Snapshot.Declared column : declared) {
            int source = -1;
            for (String name : column.storedNames()) {
                source = Math.max(source, places.getOrDefault(name, -1));
            }
            sources.add(source);
            fields.add(source < 0 ? field(column) : widened(column, stored.get(source)));
        }
        if (sources.stream().allMatch(source -> source < 0)) {
            throw log.refusal(path + " has none of the columns of its schema", null);
        }
        return new Layout(List.copyOf(fields), sources);
    }

    private static Field widened(Snapshot.Declared column, Field stored) {
        return new Field(column.name(), ColumnWidening.common(column.type(), stored.type()), stored.note());
    }

    @Override
    public List<Column> load(int[] columns, Work work) {
        Layout known = layout(work);
        int[] sources = sources(known, columns);
        List<Column> read = sources.length == 0 ? List.of() : file.load(sources, work);
        return complete(known, columns, read, Limits.checkRows(file.rowCount(work), path), work);
    }

    @Override
    public Batches stream(int[] columns, Work work) {
        Layout known = layout(work);
        Batches batches = file.stream(sources(known, columns), work);
        return new Batches() {
            @Override
            public @Nullable Batch read(int index) {
                Batch batch = batches.read(index);
                try (Reservation memory = new Reservation(work)) {
                    return batch == null
                            ? null
                            : new Batch(
                                    batch.rowCount(),
                                    complete(known, columns, batch.columns(), batch.rowCount(), memory));
                }
            }

            @Override
            public int count(int index) {
                return batches.count(index);
            }

            @Override
            public void close() {
                batches.close();
            }
        };
    }

    private static int[] sources(Layout known, int[] wanted) {
        return Arrays.stream(wanted)
                .map(known.sources()::get)
                .filter(source -> source >= 0)
                .toArray();
    }

    private List<Column> complete(Layout known, int[] wanted, List<Column> read, int rows, Budget budget) {
        Iterator<Column> next = read.iterator();
        List<Column> completed = new ArrayList<>();
        for (int column : wanted) {
            Field field = known.fields().get(column);
            completed.add(
                    known.sources().get(column) >= 0
                            ? ColumnWidening.convert(next.next(), field, path, budget)
                            : Columns.constant(field.type(), partitionValues.get(field.name()), rows, budget));
        }
        return completed;
    }
}
