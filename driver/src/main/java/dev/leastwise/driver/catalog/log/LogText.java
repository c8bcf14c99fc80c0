package dev.leastwise.driver.catalog.log;

import dev.leastwise.driver.filesystem.DataFile;
import dev.leastwise.engine.Budget;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPInputStream;

/** The text of a file of a log, which is charged to a budget as it is read. */
final class LogText extends FilterReader {
    /** In a growing buffer, in a line and in the value that is cut from it. */
    private static final int BYTES_PER_CHARACTER = 8;

    private final Budget budget;

    private LogText(InputStream bytes, Budget budget) {
        super(new InputStreamReader(bytes, StandardCharsets.UTF_8.newDecoder()));
        this.budget = budget;
    }

    /** What is made of a file's text. */
    interface Use<T> {
        T of(BufferedReader text) throws IOException;
    }

    /** Reads a file, through gzip if its name says so. */
    static <T> T read(DataFile file, Budget budget, Use<T> use) {
        boolean gzipped = file.name().endsWith(".gz") || file.name().endsWith(".gz.metadata.json");
        try (DataFile.Reader open = file.open()) {
            InputStream stored = new Stored(open, file.size());
            try (Reader text = new LogText(gzipped ? new GZIPInputStream(stored) : stored, budget)) {
                return use.of(new BufferedReader(text));
            } finally {
                // This also replaces the fault that a file shows while it is being written.
                open.checkUnchanged();
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new LogFault(file.name() + " is damaged", e);
        }
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        budget.checkpoint();
        int count = super.read(buffer, offset, length);
        budget.reserve((long) BYTES_PER_CHARACTER * Math.max(0, count));
        return count;
    }

    private static final class Stored extends InputStream {
        private final DataFile.Reader file;
        private final long size;
        private long position;

        Stored(DataFile.Reader file, long size) {
            this.file = file;
            this.size = size;
        }

        @Override
        public int read() {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) {
            if (position == size) {
                return -1;
            }
            int count = (int) Math.min(length, size - position);
            file.read(position, buffer, offset, count);
            position += count;
            return count;
        }
    }
}
