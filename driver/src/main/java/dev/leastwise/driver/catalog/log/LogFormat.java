package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.filesystem.Item;
import java.io.InterruptedIOException;

/** The kinds of log. Where a table has several, as Delta's UniForm gives it, the first one counts. */
enum LogFormat {
    DELTA("Delta", "_delta_log"),
    HUDI("Hudi", ".hoodie"),
    ICEBERG("Iceberg", "metadata");

    final String title;

    /** The folder of the log, within the table's. */
    final String folderName;

    LogFormat(String title, String folderName) {
        this.title = title;
        this.folderName = folderName;
    }

    /** Takes an item with the right name. Any folder may be called metadata. */
    boolean isLog(Item item) {
        try {
            return item.isFolder() && (this != ICEBERG || item.list().stream().anyMatch(IcebergLog::owns));
        } catch (Failure failure) {
            // A folder that is absent or forbidden is no log, but a timeout proves nothing.
            if (failure.getCause() instanceof InterruptedIOException timeout) {
                throw FileFailures.unreadable(item.path(), timeout);
            }
            return false;
        }
    }
}
