package dev.leastwise.driver.format.parquet;

import com.github.luben.zstd.Zstd;
import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;

/** Uncompresses pages. Each library is loaded when its first page is met. */
final class Codecs {
    private static final int STREAM_BUFFER = 1 << 13;

    /** A claim of at most this many bytes is not worth a trial run. */
    private static final int HARMLESS_SIZE = 1 << 22;

    private static volatile boolean nativeZstd = true;

    private Codecs() {}

    /** Returns the {@code size} bytes that {@code in} stands for, in {@code target}. */
    static ByteBuffer uncompress(CompressionCodec codec, ByteBuffer in, int size, PageBuffer target) {
        if (size == 0) {
            return target.take(0);
        }
        CorruptData.unless(isPossible(codec, in, size), "a page claims more bytes than it can hold");
        if (codec == CompressionCodec.SNAPPY) {
            return Snappy.uncompress(in, size, target);
        }
        ByteBuffer out = target.take(size);
        int written;
        try {
            written = uncompress(codec, in, PageBuffer.array(out), size);
        } catch (IOException | RuntimeException e) {
            // The libraries report bad input with exceptions of many kinds.
            throw new CorruptData("a page cannot be uncompressed", e);
        }
        CorruptData.unless(written == size, "a page does not have the size that it claims");
        return out;
    }

    /** Holds a claimed size against the best ratio that the codec can reach. Brotli has none, so it is tried. */
    private static boolean isPossible(CompressionCodec codec, ByteBuffer in, int size) {
        long stored = in.remaining();
        return switch (codec) {
            case SNAPPY -> size <= Snappy.mostBytes(stored);
            case LZ4, LZ4_RAW -> size <= 255 * stored;
            case GZIP -> size <= 1032 * stored;
            case ZSTD -> size <= 32_768 * stored;
            default -> size <= HARMLESS_SIZE || Brotli.reaches(in, size);
        };
    }

    private static int uncompress(CompressionCodec codec, ByteBuffer in, byte[] out, int size) throws IOException {
        return switch (codec) {
            case GZIP -> drain(new GZIPInputStream(stream(in), STREAM_BUFFER), out, size);
            case BROTLI -> drain(Brotli.open(in), out, size);
            case ZSTD -> zstd(in, out, size);
            case LZ4 -> isHadoopFramed(in, size) ? hadoopLz4(in, out) : lz4(in, out, 0, size);
            default -> lz4(in, out, 0, size);
        };
    }

    private static InputStream stream(ByteBuffer in) {
        return new ByteArrayInputStream(PageBuffer.array(in), in.position(), in.remaining());
    }

    private static int drain(InputStream stream, byte[] out, int size) throws IOException {
        try (stream) {
            int written = stream.readNBytes(out, 0, size);
            // Reading the end also makes gzip verify its checksum.
            return stream.read() < 0 ? written : -1;
        }
    }

    /** The native library is nearly twice as fast, but cannot be loaded on every machine. */
    private static int zstd(ByteBuffer in, byte[] out, int size) {
        if (nativeZstd) {
            try {
                return (int)
                        Zstd.decompressByteArray(out, 0, size, PageBuffer.array(in), in.position(), in.remaining());
            } catch (LinkageError e) {
                nativeZstd = false;
            }
        }
        return new ZstdDecompressor().decompress(PageBuffer.array(in), in.position(), in.remaining(), out, 0, size);
    }

    private static int lz4(ByteBuffer in, byte[] out, int offset, int size) {
        return new Lz4Decompressor().decompress(PageBuffer.array(in), in.position(), in.remaining(), out, offset, size);
    }

    /** Under the old LZ4 number, Hadoop wrote frames that start with two big-endian sizes, and others a bare block. */
    private static boolean isHadoopFramed(ByteBuffer in, int size) {
        if (in.remaining() < 2 * Integer.BYTES) {
            return false;
        }
        int frameSize = Integer.reverseBytes(in.getInt(in.position()));
        int blockLength = Integer.reverseBytes(in.getInt(in.position() + Integer.BYTES));
        return frameSize > 0 && frameSize <= size && blockLength > 0 && blockLength <= in.remaining() - 8;
    }

    private static int hadoopLz4(ByteBuffer in, byte[] out) {
        int written = 0;
        while (in.hasRemaining()) {
            int frameEnd = Math.addExact(written, Integer.reverseBytes(in.getInt()));
            CorruptData.unless(frameEnd <= out.length, "a frame is larger than its page");
            while (written < frameEnd) {
                ByteBuffer block = PageBuffer.cut(in, Integer.reverseBytes(in.getInt()));
                written += lz4(block, out, written, frameEnd - written);
            }
        }
        return written;
    }

    /** A class of its own, since verifying these methods loads the library. */
    private static final class Brotli {
        static InputStream open(ByteBuffer in) throws IOException {
            return new BrotliInputStream(stream(in));
        }

        static boolean reaches(ByteBuffer in, int size) {
            try (InputStream stream = open(in)) {
                stream.skipNBytes(size);
                return true;
            } catch (IOException | RuntimeException e) {
                return false;
            }
        }
    }
}
