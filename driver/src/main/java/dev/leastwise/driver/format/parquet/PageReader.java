package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.LeafChunk;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.PageInfo;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.apache.parquet.format.CompressionCodec;

/** Walks the pages of a chunk. A page whose body is not asked for costs only its header. */
final class PageReader {
    /** Small pages are fetched many at a time. */
    private static final int SMALLEST_READ = 1 << 14;

    /** Fetched with each body, in the hope of getting the next header too. */
    private static final int USUAL_HEADER = 256;

    private final OpenFile file;
    private final LeafChunk chunk;
    private final Scratch scratch;
    private ByteBuffer window = ByteBuffer.allocate(0);
    private long windowStart;
    private long nextHeader;
    private boolean smallPages = true;

    PageReader(OpenFile file, LeafChunk chunk, Scratch scratch) {
        this.file = file;
        this.chunk = chunk;
        this.scratch = scratch;
        this.nextHeader = chunk.start();
    }

    /** Reads the next header. The body of the page before is no longer valid. */
    PageInfo next() {
        long left = end() - nextHeader;
        CorruptData.unless(left > 0, "its pages hold fewer values than the footer says");
        for (long size = USUAL_HEADER; ; size *= 8) {
            ByteBuffer bytes = fetch(nextHeader, Math.min(size, left));
            int start = bytes.position();
            try {
                PageInfo page = PageInfo.read(bytes);
                nextHeader += bytes.position() - start + (long) page.storedSize();
                // Not the chunk's end: early writers left the dictionary's header out of the chunk's length.
                CorruptData.unless(nextHeader <= file.size(), "a page reaches past the end of the file");
                smallPages = page.storedSize() < SMALLEST_READ;
                return page;
            } catch (BufferUnderflowException e) {
                if (size >= left) {
                    throw e;
                }
            }
        }
    }

    /** Returns the body of the page whose header was read last, as it is stored. */
    ByteBuffer body(PageInfo page) {
        ByteBuffer body = fetch(nextHeader - page.storedSize(), page.storedSize());
        if (page.header().isSetCrc()) {
            CRC32 crc = new CRC32();
            crc.update(PageBuffer.array(body), body.position(), body.remaining());
            CorruptData.unless((int) crc.getValue() == page.header().getCrc(), "a page does not match its checksum");
        }
        return body;
    }

    /** Uncompresses what is left of {@code body} after any levels that were stored as they are. */
    ByteBuffer uncompress(PageInfo page, ByteBuffer body) {
        int size = page.uncompressedSize() - (page.storedSize() - body.remaining());
        if (chunk.codec() == CompressionCodec.UNCOMPRESSED || !page.isCompressed()) {
            return body;
        }
        return Codecs.uncompress(chunk.codec(), body, size, scratch.uncompressed);
    }

    private long end() {
        return chunk.start() + chunk.length();
    }

    private ByteBuffer fetch(long position, long length) {
        if (position < windowStart || position + length > windowStart + window.limit()) {
            long wanted = Math.min(Math.max(length + USUAL_HEADER, smallPages ? SMALLEST_READ : 0), end() - position);
            window = scratch.stored.take(Math.max(length, wanted));
            windowStart = position;
            file.read(position, PageBuffer.array(window), window.limit());
        }
        return PageBuffer.view(PageBuffer.array(window), (int) (position - windowStart), (int) length);
    }
}
