package dev.leastwise.driver.filesystem;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * Reads a local file through one channel. An interrupt closes a channel for all its users, so the flag is put aside
 * during a read, and a channel that was closed nonetheless is opened again.
 */
final class LocalReader implements DataFile.Reader {
    /** The JDK copies through a native buffer of the size of the read, and keeps that buffer with the thread. */
    private static final int LARGEST_READ = 1 << 18;

    private final LocalFile file;
    private volatile FileChannel channel;
    private boolean closed;

    LocalReader(LocalFile file) {
        this.file = file;
        this.channel = openChannel(file);
    }

    private static FileChannel openChannel(LocalFile file) {
        FileChannel opened = null;
        try {
            // Before, since opening a pipe would block; after, since the file may be replaced in between.
            checkVersion(file);
            opened = FileChannel.open(file.path(), StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS);
            checkVersion(file);
            FileChannel checked = opened;
            opened = null;
            return checked;
        } catch (NoSuchFileException e) {
            throw FileFailures.gone(file.name());
        } catch (IOException e) {
            throw FileFailures.unreadable(file.name(), e);
        } finally {
            if (opened != null) {
                FileFailures.closeQuietly(opened);
            }
        }
    }

    private static void checkVersion(LocalFile file) throws IOException {
        if (!file.isSameVersion(LocalFile.stat(file.path()))) {
            throw FileFailures.changed(file.name());
        }
    }

    @Override
    public void read(long position, byte[] buffer, int offset, int length) {
        FileFailures.checkRange(file, position, length);
        boolean interrupted = false;
        try {
            for (int done = 0; done < length; ) {
                interrupted |= Thread.interrupted();
                ByteBuffer slice = ByteBuffer.wrap(buffer, offset + done, Math.min(length - done, LARGEST_READ));
                done += readSome(position + done, slice);
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private int readSome(long position, ByteBuffer slice) {
        FileChannel current = channel;
        try {
            int count = current.read(slice, position);
            if (count < 0) {
                throw FileFailures.changed(file.name());
            }
            return count;
        } catch (ClosedChannelException e) {
            reopen(current);
            return 0;
        } catch (IOException e) {
            throw FileFailures.unreadable(file.name(), e);
        }
    }

    private synchronized void reopen(FileChannel broken) {
        if (closed) {
            throw FileFailures.closed(file.name());
        }
        if (channel == broken) {
            channel = openChannel(file);
        }
    }

    @Override
    public void checkUnchanged() {
        BasicFileAttributes attributes;
        try {
            attributes = LocalFile.stat(file.path());
        } catch (NoSuchFileException e) {
            // A file that was deleted, or replaced by a rename, lives on unchanged behind the open channel.
            return;
        } catch (IOException e) {
            throw FileFailures.unreadable(file.name(), e);
        }
        if (file.isSameFile(attributes) && !file.isSameVersion(attributes)) {
            throw FileFailures.changed(file.name());
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        FileFailures.closeQuietly(channel);
    }
}
