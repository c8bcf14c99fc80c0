package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Fields;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.type.SqlType;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The columns of a folder's files, matched by name, followed by its partition keys. It does not change. */
final class FolderSchema {
    private final List<Part> parts;
    private final List<List<Field>> partFields;
    private final List<Merged> columns;
    private final List<Field> fields;

    /** One column of the table, while it is being merged and afterwards. */
    private static final class Merged {
        final String name;

        /** For each file, the column there, or -1. */
        final int[] sources;

        final Set<String> notes = new LinkedHashSet<>();
        final Set<SqlType> types = new LinkedHashSet<>();
        Partitions.@Nullable Key partition;

        Merged(String name, int partCount) {
            this.name = name;
            this.sources = new int[partCount];
            Arrays.fill(sources, -1);
        }
    }

    FolderSchema(String table, List<Part> parts, Work work) {
        this.parts = parts;
        this.partFields = fieldsOf(parts, work);
        Map<String, Merged> byName = new LinkedHashMap<>();
        for (int part = 0; part < parts.size(); part++) {
            for (int i = 0; i < partFields.get(part).size(); i++) {
                column(byName, partFields.get(part).get(i).name(), table).sources[part] = i;
            }
        }
        for (Partitions.Key key : Partitions.of(parts)) {
            Merged column = column(byName, key.name(), table);
            column.partition = key;
            column.types.add(key.type());
            column.notes.add("from folder names");
            // Where a file has the column too, its folder's name counts, as in Spark and DuckDB.
            key.values().keySet().forEach(part -> column.sources[part] = -1);
        }
        this.columns = List.copyOf(byName.values());
        this.fields = columns.stream().map(this::field).toList();
    }

    private Merged column(Map<String, Merged> byName, String name, String table) {
        Merged column = byName.computeIfAbsent(Names.fold(name), key -> new Merged(name, parts.size()));
        Fields.checkCount(byName.size(), table);
        return column;
    }

    private Field field(Merged column) {
        int missing = 0;
        for (int part = 0; part < parts.size(); part++) {
            if (column.sources[part] >= 0) {
                Field source = partFields.get(part).get(column.sources[part]);
                column.types.add(source.type());
                column.notes.add(parts.get(part).agreed().containsKey(source.name()) ? "" : source.note());
            } else if (column.partition == null || !column.partition.values().containsKey(part)) {
                missing++;
            }
        }
        column.types.remove(SqlType.NULL);
        column.notes.remove("");
        if (column.types.size() > 1) {
            column.notes.add(column.types.stream()
                    .map(SqlType::toString)
                    .distinct()
                    .collect(Collectors.joining(", ", "widened from ", "")));
        }
        if (missing > 0) {
            column.notes.add("missing from " + missing + " of " + parts.size() + " files");
        }
        SqlType type = column.types.stream().reduce(SqlType.NULL, ColumnWidening::common);
        return new Field(column.name, type, String.join("; ", column.notes));
    }

    List<Field> fields() {
        return fields;
    }

    SqlType type(int column) {
        return (isFileName(column) ? Field.FILE_NAME : fields.get(column)).type();
    }

    private boolean isFileName(int column) {
        return column == fields.size();
    }

    List<Part> parts() {
        return parts;
    }

    /** Returns the field of a file that supplies a column, if there is one. */
    @Nullable
    Field source(int part, int column) {
        int source = columns.get(column).sources[part];
        return source < 0 ? null : partFields.get(part).get(source);
    }

    /** Returns whether the files still have the fields that were merged. Reading a CSV file may widen them. */
    boolean isCurrent(Work work) {
        return partFields.equals(fieldsOf(parts, work));
    }

    private static List<List<Field>> fieldsOf(List<Part> parts, Work work) {
        return parts.stream().map(part -> part.table().fields(work)).toList();
    }

    /** Returns how one file supplies the table. */
    FileColumns columnsOf(int part) {
        return new FileColumns() {
            @Override
            public Table file() {
                return parts.get(part).table();
            }

            @Override
            public String path() {
                return parts.get(part).path();
            }

            @Override
            public Field field(int column) {
                return isFileName(column) ? Field.FILE_NAME : fields.get(column);
            }

            @Override
            public int source(int column) {
                return isFileName(column) ? -1 : columns.get(column).sources[part];
            }

            @Override
            public @Nullable Object constant(int column) {
                return isFileName(column) ? path() : partitionValue(column, part);
            }
        };
    }

    private @Nullable Object partitionValue(int index, int part) {
        Partitions.Key key = columns.get(index).partition;
        Object value = key == null ? null : key.values().get(part);
        return key == null || value == null
                ? null
                : ColumnWidening.convert(
                        value, key.type(), fields.get(index), parts.get(part).path());
    }
}
