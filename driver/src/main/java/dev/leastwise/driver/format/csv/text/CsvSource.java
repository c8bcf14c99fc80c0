package dev.leastwise.driver.format.csv.text;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.engine.Budget;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** An open file's bytes, uncompressed and transcoded. For one thread at a time. */
public final class CsvSource implements AutoCloseable {
    private static final int BUFFER = 1 << 16;

    private final DataFile file;
    private final DataFile.Reader reader;
    private final @Nullable Charset transcoded;
    private @Nullable Compression compression;
    private @Nullable ZipDirectory archive;
    private @Nullable InputStream stream;
    private long position;
    private long filePosition;

    /** The encoding is null while it is being detected, which leaves the bytes as they are. */
    public CsvSource(DataFile file, @Nullable TextEncoding encoding) {
        this.file = file;
        this.transcoded = encoding != null && encoding.needsTranscoding() ? encoding.charset() : null;
        this.reader = file.open();
    }

    public boolean isCompressed() {
        return compression() != Compression.NONE;
    }

    /** Returns a warning on what else an archive holds, or nothing. It is known once something has been read. */
    public String remark() {
        return archive == null ? "" : archive.remark();
    }

    private Compression compression() {
        compression = compression != null ? compression : Compression.of(file, reader);
        return compression;
    }

    /** Reads {@code length} bytes, or fewer at the end of the file. */
    public int read(byte[] buffer, int offset, int length) {
        try {
            int count = stream().readNBytes(buffer, offset, length);
            position += count;
            return count;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** Moves to a place. A stream that is decoded can only go back by starting again. */
    public void seek(long target, Budget budget) {
        try {
            if (target < position) {
                closeStream();
            }
            if (stream() instanceof FileBytes) {
                position = target;
                filePosition = target;
            }
            while (position < target) {
                budget.checkpoint();
                long step = Math.min(BUFFER, target - position);
                stream().skipNBytes(step);
                position += step;
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** Returns {@code wanted}, or less if it is known that fewer bytes are left. */
    public int atMost(int wanted) {
        return stream instanceof FileBytes ? (int) Math.min(wanted, file.size() - filePosition) : wanted;
    }

    /** Returns how much of the file itself has been read. */
    public long filePosition() {
        return filePosition;
    }

    public void checkUnchanged() {
        reader.checkUnchanged();
    }

    @Override
    public void close() {
        try {
            closeStream();
        } catch (IOException e) {
            throw unreadable(e);
        } finally {
            reader.close();
        }
    }

    private InputStream stream() throws IOException {
        if (stream == null) {
            filePosition = 0;
            InputStream bytes =
                    compression() == Compression.ZIP ? unzip() : compression().open(new FileBytes());
            stream = transcoded == null ? bytes : new Transcoder(bytes, transcoded);
        }
        return stream;
    }

    private InputStream unzip() throws IOException {
        archive = archive != null ? archive : new ZipDirectory(file, reader);
        ZipMember member = archive.table();
        filePosition = archive.dataStart(member);
        return member.open(new FileBytes());
    }

    private void closeStream() throws IOException {
        InputStream open = stream;
        stream = null;
        position = 0;
        if (open != null) {
            open.close();
        }
    }

    private Failure unreadable(IOException cause) {
        reader.checkUnchanged();
        String packing = Names.fold(compression().name());
        String problem = transcoded != null && cause instanceof CharacterCodingException
                ? " is not valid " + transcoded + ". If it is whole, set encoding to the one that it was saved in"
                        + CharsetNames.suggestion(transcoded)
                : cause instanceof EOFException
                        ? " is cut short: its " + packing + " data ends too early. Copy or compress it again."
                        : " holds damaged " + packing + " data (" + cause.getMessage()
                                + "). Copy or compress it again.";
        return new Failure(SqlState.UNREADABLE_FILE, file.name() + problem, cause);
    }

    private final class FileBytes extends BulkStream {
        @Override
        public int read(byte[] buffer, int offset, int length) {
            int count = Math.min(length, available());
            if (count == 0) {
                return length == 0 ? 0 : -1;
            }
            reader.read(filePosition, buffer, offset, count);
            filePosition += count;
            return count;
        }

        /** GZIPInputStream asks this to learn whether another member follows. */
        @Override
        public int available() {
            return (int) Math.min(Integer.MAX_VALUE, file.size() - filePosition);
        }
    }
}
