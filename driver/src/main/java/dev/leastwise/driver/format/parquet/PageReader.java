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
import org.jspecify.annotations.Nullable;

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

    /** The free bytes before the window, into which Snappy can uncompress a page without a copy. */
    private int headroom;

    private @Nullable Snappy unfinished;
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
            ByteBuffer bytes = fetch(nextHeader, Math.min(size, left), 0);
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
        boolean inPlace = chunk.codec() == CompressionCodec.SNAPPY
                && !smallPages
                && page.isCompressed()
                && page.uncompressedSize() <= Snappy.mostBytes(page.storedSize());
        ByteBuffer body = fetch(
                nextHeader - page.storedSize(),
                page.storedSize(),
                inPlace ? Snappy.roomFor(page.uncompressedSize()) : 0);
        if (page.header().isSetCrc()) {
            CRC32 crc = new CRC32();
            crc.update(PageBuffer.array(body), body.position(), body.remaining());
            CorruptData.unless((int) crc.getValue() == page.header().getCrc(), "a page does not match its checksum");
        }
        return body;
    }

    /** Uncompresses what is left of {@code body} after any levels that were stored as they are. */
    ByteBuffer uncompress(PageInfo page, ByteBuffer body) {
        ByteBuffer bytes = startUncompressing(page, body);
        reach(bytes.limit());
        return bytes;
    }

    /** The same, but only those bytes may be read that have been {@linkplain #reach reached}. */
    ByteBuffer startUncompressing(PageInfo page, ByteBuffer body) {
        int size = page.uncompressedSize() - (page.storedSize() - body.remaining());
        unfinished = null;
        if (chunk.codec() == CompressionCodec.UNCOMPRESSED || !page.isCompressed()) {
            return body;
        } else if (size > 0 && headroom >= Snappy.roomFor(size)) {
            unfinished = Snappy.before(body, size);
            return unfinished.output();
        }
        return Codecs.uncompress(chunk.codec(), body, size, scratch.uncompressed);
    }

    /** Uncompresses the page up to a position, or to its end. Returns a position that it need not be asked for again. */
    int reach(long position) {
        int ready = unfinished == null ? Integer.MAX_VALUE : unfinished.reach(position);
        if (unfinished != null && unfinished.isDone()) {
            unfinished = null;
        }
        return unfinished == null ? Integer.MAX_VALUE : ready;
    }

    boolean isUncompressedWhole() {
        return unfinished == null;
    }

    private long end() {
        return chunk.start() + chunk.length();
    }

    /** Leaves some room before the bytes, unless it has them already. */
    private ByteBuffer fetch(long position, long length, long room) {
        if (position < windowStart || position + length > windowStart + window.limit() - headroom) {
            long wanted = Math.min(Math.max(length + USUAL_HEADER, smallPages ? SMALLEST_READ : 0), end() - position);
            window = scratch.stored.take(room + Math.max(length, wanted));
            windowStart = position;
            headroom = (int) room;
            file.read(position, PageBuffer.array(window), headroom, window.limit() - headroom);
        }
        return PageBuffer.view(PageBuffer.array(window), headroom + (int) (position - windowStart), (int) length);
    }
}
