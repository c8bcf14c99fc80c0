package dev.leastwise.driver.format.csv.text;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.filesystem.DataFile;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** How a file is packed. Its first bytes tell, whatever its name. Each library is loaded when it is first needed. */
enum Compression {
    NONE,
    GZIP,
    ZSTD,
    BZIP2,
    ZIP;

    private static final int BUFFER = 1 << 16;
    private static final int LONGEST_MAGIC = 10;

    static Compression of(DataFile file, DataFile.Reader reader) {
        byte[] head = new byte[LONGEST_MAGIC];
        int length = (int) Math.min(head.length, file.size());
        reader.read(0, head, 0, length);
        if (TextEncoding.startsWith(head, length, 0x1F, 0x8B)) {
            return GZIP;
        } else if (TextEncoding.startsWith(head, length, 0x28, 0xB5, 0x2F, 0xFD)
                // A frame to be skipped, which pzstd writes first.
                || TextEncoding.startsWith(head, length, 0x50 | (head[0] & 0xF), 0x2A, 0x4D, 0x18)) {
            return ZSTD;
        } else if (TextEncoding.startsWith(head, length, 'B', 'Z', 'h', head[3], '1', 'A', 'Y', '&', 'S', 'Y')
                || TextEncoding.startsWith(head, length, 'B', 'Z', 'h', head[3], 0x17, 0x72, 0x45, 0x38, 0x50, 0x90)) {
            return BZIP2;
        }
        boolean zip = TextEncoding.startsWith(head, length, 'P', 'K', 3, 4)
                || TextEncoding.startsWith(head, length, 'P', 'K', 5, 6);
        return zip ? ZIP : NONE;
    }

    /** Returns what {@code packed} stands for. A zip archive is opened by its {@link ZipMember}. */
    InputStream open(InputStream packed) throws IOException {
        return switch (this) {
            case GZIP -> new GZIPInputStream(packed, BUFFER);
            case ZSTD -> new Guarded(Zstandard.open(packed));
            case BZIP2 -> new Guarded(Bzip2Stream.open(packed));
            case NONE, ZIP -> packed;
        };
    }

    /** A class of its own, since verifying its method loads the libraries. */
    private static final class Zstandard {
        private static volatile boolean isNative = true;

        /** The native library is nearly twice as fast, but cannot be loaded on every machine. */
        static InputStream open(InputStream packed) throws IOException {
            if (isNative) {
                try {
                    return new ZstdInputStreamNoFinalizer(packed);
                } catch (LinkageError e) {
                    isNative = false;
                }
            }
            return new ZstdInputStream(packed);
        }
    }

    /** The libraries report bad input with unchecked exceptions of many kinds. */
    private static final class Guarded extends BulkStream {
        private final InputStream unpacked;

        Guarded(InputStream unpacked) {
            this.unpacked = unpacked;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            try {
                return unpacked.read(buffer, offset, length);
            } catch (Failure ofTheFile) {
                throw ofTheFile;
            } catch (RuntimeException e) {
                throw new IOException("it cannot be uncompressed", e);
            }
        }

        @Override
        public void close() throws IOException {
            unpacked.close();
        }
    }
}
