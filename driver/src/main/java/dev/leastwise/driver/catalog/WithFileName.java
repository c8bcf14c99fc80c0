package dev.leastwise.driver.catalog;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Fields;
import dev.leastwise.driver.format.Sieve;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableSegment;
import java.util.List;

/** A table with {@link Field#FILE_NAME} after its columns. It keeps the table's identity, and so its cached columns. */
final class WithFileName extends ForwardingTable {
    private final Table table;
    private final FolderTable files;

    /** Takes a table, and the same rows as a list of files, which is read only when the file name is asked for. */
    WithFileName(Table table, FolderTable files) {
        this.table = table;
        this.files = files;
    }

    @Override
    Table target(Work work) {
        return table;
    }

    @Override
    public List<Field> fields(Work work) {
        return Fields.withFileName(table.fields(work));
    }

    @Override
    public List<Column> load(int[] columns, Work work) {
        return reader(columns, work).load(columns, work);
    }

    @Override
    public Batches stream(int[] columns, Work work) {
        return reader(columns, work).stream(columns, work);
    }

    @Override
    public List<TableSegment> segments(Sieve sieve, Work work) {
        return files.segments(sieve, work);
    }

    @Override
    public void typeBlankColumns(int[] columns, Work work) {
        reader(columns, work).typeBlankColumns(columns, work);
    }

    private Table reader(int[] columns, Work work) {
        int fileName = table.fields(work).size();
        for (int column : columns) {
            if (column == fileName) {
                return files;
            }
        }
        return table;
    }
}
