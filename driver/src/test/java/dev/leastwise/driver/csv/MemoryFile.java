package dev.leastwise.driver.csv;

import dev.leastwise.driver.storage.DataFile;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** A file in memory. */
final class MemoryFile implements DataFile {
    private final String name;
    private final byte[] bytes;
    final AtomicLong bytesRead = new AtomicLong();
    final AtomicInteger openReaders = new AtomicInteger();

    MemoryFile(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    @Override
    public String name() {
        return name;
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
