package dev.leastwise.driver.catalog;

import dev.leastwise.driver.catalog.log.Snapshot;
import dev.leastwise.driver.catalog.log.TableLog;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Hashed;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import java.util.ArrayList;
import java.util.HashMap;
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
    private record Layout(
            Table file, String path, List<Field> fields, List<Integer> places, Map<String, Object> constants)
            implements FileColumns {
        @Override
        public Field field(int column) {
            return fields.get(column);
        }

        @Override
        public int source(int column) {
            return places.get(column);
        }

        @Override
        public @Nullable Object constant(int column) {
            return constants.get(field(column).name());
        }
    }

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
        return new Layout(file, path, List.copyOf(fields), sources, partitionValues);
    }

    private static Field widened(Snapshot.Declared column, Field stored) {
        return new Field(column.name(), ColumnWidening.common(column.type(), stored.type()), stored.note());
    }

    @Override
    public List<Column> load(int[] columns, Work work) {
        Layout known = layout(work);
        int[] sources = known.sources(columns);
        List<Column> read = sources.length == 0 ? List.of() : file.load(sources, work);
        return List.copyOf(known.complete(columns, read, Limits.checkRows(file.rowCount(work), path), work));
    }

    @Override
    public Batches stream(int[] columns, Work work) {
        return layout(work).stream(columns, work);
    }

    @Override
    public List<TableSegment> segments(Sieve sieve, Work work) {
        return layout(work).segments(sieve, work);
    }
}
