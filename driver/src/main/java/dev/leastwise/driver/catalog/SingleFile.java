package dev.leastwise.driver.catalog;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.driver.format.Table;
import java.util.List;
import java.util.Map;

/** A file that is a table by itself. */
final class SingleFile extends ForwardingTable {
    private final FileTable table;
    private final Table withFileName;

    SingleFile(String path, DataFile file, FileTable table) {
        this.table = table;
        Part only = new Part(path, file, List.of(), table, null, Map.of());
        this.withFileName = new WithFileName(table, new FolderTable(path, table.location(), List.of(only), List.of()));
    }

    boolean isVersion(DataFile version) {
        return table.isVersion(version);
    }

    @Override
    Table target(Work work) {
        return table;
    }

    @Override
    public Table withFileName() {
        return withFileName;
    }
}
