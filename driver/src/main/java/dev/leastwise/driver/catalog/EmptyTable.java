package dev.leastwise.driver.catalog;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Fields;
import dev.leastwise.driver.format.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A table that has columns in its log, and no files. */
record EmptyTable(String location, List<Field> columns) implements Table {
    @Override
    public Object identity() {
        return List.of(location, Fields.withFileName(columns));
    }

    @Override
    public long fileBytes() {
        return 0;
    }

    @Override
    public List<Field> fields(Work work) {
        return columns;
    }

    @Override
    public Table withFileName() {
        return new EmptyTable(location, Fields.withFileName(columns));
    }

    @Override
    public boolean settle(Work work) {
        return false;
    }

    @Override
    public long rowCount(Work work) {
        return 0;
    }

    @Override
    public List<Column> load(int[] wanted, Work work) {
        return Arrays.stream(wanted)
                .mapToObj(column -> Columns.constant(columns.get(column).type(), null, 0, work))
                .toList();
    }

    @Override
    public Batches stream(int[] wanted, Work work) {
        return new Batches() {
            @Override
            public @Nullable Batch read(int index) {
                return null;
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public List<String> warnings() {
        return List.of();
    }

    @Override
    public Map<String, String> guesses(Work work) {
        return Map.of();
    }
}
