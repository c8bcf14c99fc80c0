package dev.leastwise.driver.parquet;

import dev.leastwise.driver.storage.MemoryFile;
import dev.leastwise.driver.table.Table;

/** Parquet tables over bytes. */
final class InMemory {
    private InMemory() {}

    static Table table(byte[] bytes) {
        return ParquetTable.open(new MemoryFile("t.parquet", bytes));
    }
}
