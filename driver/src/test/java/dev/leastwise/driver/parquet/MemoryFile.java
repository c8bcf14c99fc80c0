package dev.leastwise.driver.parquet;

import dev.leastwise.driver.storage.DataFile;
import dev.leastwise.driver.storage.FileFailures;
import dev.leastwise.driver.table.Table;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** A file in an array, which counts the bytes read and the readers open. */
final class MemoryFile implements DataFile {
    final AtomicLong bytesRead = new AtomicLong();
    final AtomicInteger openReaders = new AtomicInteger();
    private final byte[] bytes;

    MemoryFile(byte[] bytes) {
        this.bytes = bytes;
    }

    static Table table(byte[] bytes) {
        return ParquetTable.open(new MemoryFile(bytes));
    }

    @Override
    public String name() {
        return "t.parquet";
    }

    @Override
    public long size() {
        return bytes.length;
    }

    @Override
    public Reader open() {
        openReaders.incrementAndGet();
        return new Reader() {
            @Override
            public void read(long position, byte[] buffer, int offset, int length) {
                FileFailures.checkRange(MemoryFile.this, position, length);
                System.arraycopy(bytes, (int) position, buffer, offset, length);
                bytesRead.addAndGet(length);
            }

            @Override
            public void checkUnchanged() {}

            @Override
            public void close() {
                openReaders.decrementAndGet();
            }
        };
    }
}
