package dev.leastwise.driver.format.csv.text;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/**
 * A file in a zip archive.
 *
 * @param header where its local header starts in the archive
 * @param size its bytes, uncompressed
 */
record ZipMember(String name, boolean encrypted, int method, long header, long size, int checksum) {
    static final int STORED = 0;
    static final int DEFLATED = 8;

    private static final int BUFFER = 1 << 16;

    /** Returns the member's bytes, given those of the archive from the start of its data on. */
    InputStream open(InputStream packed) {
        return new Checked(packed);
    }

    private final class Checked extends BulkStream {
        private final Inflater inflater = new Inflater(true);
        private final CRC32 actual = new CRC32();
        private final InputStream unpacked;
        private long left = size;

        Checked(InputStream packed) {
            this.unpacked = method == STORED ? packed : new InflaterInputStream(packed, inflater, BUFFER);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            if (left == 0) {
                if ((int) actual.getValue() != checksum) {
                    throw new ZipException("wrong checksum");
                }
                return -1;
            }
            int count = unpacked.read(buffer, offset, (int) Math.min(length, left));
            if (count < 0) {
                throw new EOFException();
            }
            actual.update(buffer, offset, count);
            left -= count;
            return count;
        }

        @Override
        public void close() {
            inflater.end();
        }
    }
}
