package dev.leastwise.driver.catalog;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import java.util.List;
import java.util.Map;

/** The table in one file, with its place in the catalog. */
final class FileTable implements Table {
    private final String location;
    private final DataFile file;
    private final Table table;
    private final Object identity;

    FileTable(String location, DataFile file, Table table) {
        this.location = location;
        this.file = file;
        this.table = table;
        this.identity = List.of(location, file);
    }

    /** Returns the table as its format opened it. */
    Table contents() {
        return table;
    }

    boolean isVersion(DataFile version) {
        return file.equals(version);
    }

    @Override
    public Object identity() {
        return identity;
    }

    @Override
    public String location() {
        return location;
    }

    @Override
    public long fileBytes() {
        return table.fileBytes();
    }

    @Override
    public List<Field> fields(Work work) {
        return table.fields(work);
    }

    @Override
    public boolean settle(Work work) {
        return table.settle(work);
    }

    @Override
    public void typeBlankColumns(int[] columns, Work work) {
        table.typeBlankColumns(columns, work);
    }

    @Override
    public long rowCount(Work work) {
        return table.rowCount(work);
    }

    @Override
    public List<Column> load(int[] columns, Work work) {
        return table.load(columns, work);
    }

    @Override
    public Batches stream(int[] columns, Work work) {
        return table.stream(columns, work);
    }

    @Override
    public List<TableSegment> segments(Sieve sieve, Work work) {
        return table.segments(sieve, work);
    }

    @Override
    public List<String> warnings() {
        return table.warnings();
    }

    @Override
    public Map<String, String> guesses(Work work) {
        return table.guesses(work);
    }
}
