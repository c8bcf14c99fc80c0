package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.LeafChunk;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.PageHeader;
import dev.leastwise.driver.format.parquet.metadata.PhysicalType;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decodes the pages of one chunk, a block of entries at a time. In a flat column, an entry is a row. */
final class LeafChunkReader implements ColumnReader {
    /** Booleans are packed as the ids of a dictionary are. */
    private static final Column BOOLEANS = new Column.Ints(SqlType.BOOLEAN, new int[] {0, 1}, null);

    private final SchemaNode leaf;
    private final LeafType type;
    private final PageReader pages;
    private final Scratch scratch;
    private final Reservation memory;
    private @Nullable Column dictionary;
    private boolean lostDigits;

    /** Entries in the pages after the current one. */
    private long unopened;

    private int leftInPage;
    private HybridDecoder repetitions = HybridDecoder.EMPTY;
    private HybridDecoder definitions = HybridDecoder.EMPTY;
    private HybridDecoder ids = HybridDecoder.EMPTY;

    /** The values of the current page, or null if it has ids. */
    private @Nullable ByteBuffer plain;

    LeafChunkReader(OpenFile file, SchemaNode leaf, LeafChunk chunk, Scratch scratch, Budget budget) {
        this.leaf = leaf;
        this.type = Objects.requireNonNull(leaf.leafType());
        this.pages = new PageReader(file, chunk, scratch);
        this.scratch = scratch;
        this.memory = new Reservation(budget);
        this.unopened = chunk.entries();
        this.dictionary = type.physical() == PhysicalType.BOOLEAN ? BOOLEANS : null;
    }

    /** Fails unless the headers of a chunk's pages add up to the entries that the footer claims. */
    static void checkEntries(OpenFile file, LeafChunk chunk, Scratch scratch, Budget budget) {
        PageReader pages = new PageReader(file, chunk, scratch);
        for (long left = chunk.entries(); left > 0; ) {
            budget.checkpoint();
            PageHeader header = pages.next();
            left -= header.isData() ? header.entries : 0;
        }
    }

    boolean hasMore() {
        return leftInPage > 0 || unopened > 0;
    }

    @Override
    public void read(ColumnVector out, int at, int rows) {
        for (int done = 0; done < rows; ) {
            int count = nextBlock(rows - done);
            readBlock(out, at + done, count);
            done += count;
        }
    }

    @Override
    public void skip(long rows) {
        long left = rows;
        if (left >= leftInPage) {
            left -= leftInPage;
            leftInPage = 0;
            while (left > 0 && leftInPage == 0) {
                PageHeader header = nextDataPage();
                if (header.entries <= left) {
                    left -= header.entries;
                } else {
                    open(header);
                }
            }
        }
        while (left > 0) {
            int count = nextBlock((int) left);
            try (Reservation discarded = new Reservation(memory)) {
                readBlock(ColumnVector.of(type, count, discarded), 0, count);
            }
            left -= count;
        }
    }

    /** Returns how many entries, from 1 to {@code most}, {@link #readBlock} can now be asked for. */
    int nextBlock(int most) {
        memory.checkpoint();
        while (leftInPage == 0) {
            open(nextDataPage());
        }
        return Math.min(Math.min(most, leftInPage), scratch.block());
    }

    /**
     * Gives each entry a row of {@code out}, which is NULL if it has no value. Leaves the repetition levels in the
     * scratch, and returns whether the definition levels are there too; if not, every entry has a value.
     */
    boolean readBlock(ColumnVector out, int at, int count) {
        leftInPage -= count;
        if (leaf.repetition() > 0) {
            repetitions.read(scratch.repetitions, count);
        }
        int defined = leaf.definition();
        if (defined == 0 || definitions.skipIfAll(defined, count)) {
            readValues(out, at, count);
            return false;
        }
        int[] levels = scratch.definitions;
        definitions.read(levels, count);
        checkRange(levels, count, defined, "a definition level is too high");
        int present = 0;
        for (int i = 0; i < count; i++) {
            present += levels[i] == defined ? 1 : 0;
        }
        if (present > 0) {
            readValues(out, at, present);
        }
        if (present < count) {
            out.spread(at, present, levels, count, defined);
        }
        return true;
    }

    private void readValues(ColumnVector out, int at, int count) {
        if (plain != null) {
            out.readPlain(plain, at, count);
            lostDigits |= out.lostDigits();
        } else if (dictionary != null) {
            ids.read(scratch.ids, count);
            checkRange(scratch.ids, count, dictionary.size() - 1, "a value is not in its dictionary");
            out.lookUp(dictionary, scratch.ids, at, count);
        } else {
            throw new CorruptData("its dictionary is missing");
        }
    }

    /** Gathers sign bits in place of branching, which lets the JIT use vectors. */
    private static void checkRange(int[] values, int count, int greatest, String reason) {
        int signs = 0;
        for (int i = 0; i < count; i++) {
            signs |= values[i] | (greatest - values[i]);
        }
        CorruptData.unless(signs >= 0, reason);
    }

    private PageHeader nextDataPage() {
        CorruptData.unless(unopened > 0, "it has fewer values than rows");
        while (true) {
            memory.checkpoint();
            PageHeader header = pages.next();
            if (header.isData()) {
                CorruptData.unless(header.entries <= unopened, "its pages hold more values than the footer says");
                unopened -= header.entries;
                return header;
            }
            if (header.kind == PageHeader.DICTIONARY) {
                readDictionary(header);
            }
        }
    }

    private void readDictionary(PageHeader header) {
        CorruptData.unless(dictionary == null, "it has a dictionary too many");
        CorruptData.unless(
                header.encoding == PageEncodings.PLAIN || header.encoding == PageEncodings.PLAIN_DICTIONARY,
                "its dictionary has an unknown encoding");
        ByteBuffer body = pages.uncompress(header, pages.body(header));
        long smallestValue = type.width() > 0 ? type.width() : Integer.BYTES;
        CorruptData.unless(
                header.entries * smallestValue <= body.remaining(), "its dictionary is shorter than it claims");
        ColumnVector entries = ColumnVector.of(type, header.entries, memory);
        for (int at = 0; at < header.entries; at += Scratch.BLOCK) {
            memory.checkpoint();
            entries.readPlain(body, at, Math.min(Scratch.BLOCK, header.entries - at));
        }
        lostDigits |= entries.lostDigits();
        dictionary = entries.build();
    }

    private void open(PageHeader header) {
        ByteBuffer body = pages.body(header);
        if (header.kind == PageHeader.DATA_V2) {
            repetitions = new HybridDecoder(
                    PageBuffer.cut(body, header.repetitionBytes), PageEncodings.bitWidth(leaf.repetition()));
            definitions = new HybridDecoder(
                    PageBuffer.cut(body, header.definitionBytes), PageEncodings.bitWidth(leaf.definition()));
            body = pages.uncompress(header, body);
        } else {
            body = pages.uncompress(header, body);
            repetitions = PageEncodings.levels(header.repetitionEncoding, body, leaf.repetition(), header.entries);
            definitions = PageEncodings.levels(header.definitionEncoding, body, leaf.definition(), header.entries);
        }
        openValues(header, body);
        leftInPage = header.entries;
    }

    private void openValues(PageHeader header, ByteBuffer body) {
        plain = null;
        if (!body.hasRemaining()) {
            ids = HybridDecoder.EMPTY;
        } else if (type.physical() == PhysicalType.BOOLEAN) {
            CorruptData.unless(
                    header.encoding == PageEncodings.PLAIN || header.encoding == PageEncodings.RLE,
                    "a page of booleans has an unknown encoding");
            ids = header.encoding == PageEncodings.PLAIN
                    ? HybridDecoder.packed(body, 1)
                    : new HybridDecoder(PageBuffer.cut(body, body.getInt()), 1);
        } else if (header.encoding == PageEncodings.RLE_DICTIONARY
                || header.encoding == PageEncodings.PLAIN_DICTIONARY) {
            int width = body.get();
            ids = new HybridDecoder(body, width);
        } else {
            plain = PageEncodings.toPlain(header, body, type, scratch);
        }
    }

    @Override
    public boolean lostDigits() {
        return lostDigits;
    }

    @Override
    public void close() {
        memory.close();
    }
}
