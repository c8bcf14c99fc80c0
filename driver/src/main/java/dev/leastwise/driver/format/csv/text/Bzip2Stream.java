package dev.leastwise.driver.format.csv.text;

import io.airlift.compress.bzip2.BZip2HadoopStreams;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/**
 * Uncompresses bzip2. A file may hold one stream after another, as parallel compressors write them. The library reads
 * only one, and reads past its end, so it is handed them one at a time.
 */
final class Bzip2Stream extends BulkStream {
    private final Packed packed;
    private InputStream current;

    private Bzip2Stream(InputStream file) {
        this.packed = new Packed(file);
        this.current = new BZip2HadoopStreams().createInputStream(packed);
    }

    static InputStream open(InputStream file) {
        return new Bzip2Stream(file);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = current.read(buffer, offset, length);
        while (count < 0 && packed.startNext()) {
            current = new BZip2HadoopStreams().createInputStream(packed);
            count = current.read(buffer, offset, length);
        }
        return count;
    }

    /** The bytes of one stream. It ends with a mark, which may start at any bit, and a checksum. */
    private static final class Packed extends BulkStream {
        private static final long END_MARK = 0x177245385090L;
        private static final long MARK_BITS = (1L << 48) - 1;

        private final InputStream file;
        private final byte[] bytes = new byte[1 << 16];
        private int position;
        private int limit;
        private long recent;

        /** The bytes left in the stream, or -1 before its end mark. */
        private int left = -1;

        Packed(InputStream file) {
            this.file = file;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            if (left == 0) {
                return -1;
            } else if (!hasByte()) {
                throw new EOFException();
            }
            int count = 0;
            for (; count < length && position < limit && left != 0; count++) {
                buffer[offset + count] = bytes[position];
                recent = recent << Byte.SIZE | (bytes[position++] & 0xFF);
                left = left > 0 ? left - 1 : endsInMark() ? Integer.BYTES : -1;
            }
            return count;
        }

        /** Moves past any padding to the next stream, and returns false if there is none. */
        boolean startNext() throws IOException {
            while (hasByte() && bytes[position] == 0) {
                position++;
            }
            left = hasByte() ? -1 : 0;
            return left != 0;
        }

        private boolean endsInMark() {
            for (int shift = 0; shift < Byte.SIZE; shift++) {
                if ((recent >>> shift & MARK_BITS) == END_MARK) {
                    return true;
                }
            }
            return false;
        }

        private boolean hasByte() throws IOException {
            if (position == limit) {
                position = 0;
                limit = file.readNBytes(bytes, 0, bytes.length);
            }
            return position < limit;
        }
    }
}
