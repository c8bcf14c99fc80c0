package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.filesystem.MemoryFile;
import dev.leastwise.driver.format.Table;

/** Parquet tables over bytes. */
final class InMemory {
    private InMemory() {}

    static Table table(byte[] bytes) {
        return ParquetTable.open(new MemoryFile("t.parquet", bytes));
    }
}
