package dev.leastwise.driver.filesystem;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** A file in an array, which counts the bytes read and the readers open. */
public final class MemoryFile implements DataFile {
    public final AtomicLong bytesRead = new AtomicLong();
    public final AtomicInteger openReaders = new AtomicInteger();
    private final String name;
    private final byte[] bytes;

    public MemoryFile(String name, byte[] bytes) {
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
