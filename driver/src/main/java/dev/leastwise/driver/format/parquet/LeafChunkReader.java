package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.LeafChunk;
import dev.leastwise.driver.format.parquet.metadata.LeafType;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.PageInfo;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** Decodes the pages of one chunk, a block of entries at a time. In a flat column, an entry is a row. */
final class LeafChunkReader implements ColumnReader {
    /** Booleans are packed as the ids of a dictionary are. */
    private static final Column BOOLEANS = new Column.Ints(SqlType.BOOLEAN, new int[] {0, 1}, null);

    private static final int TEXT_STEP = 1 << 15;

    private final SchemaNode leaf;
    private final LeafType type;
    private final PageReader pages;
    private final Scratch scratch;
    private final Reservation memory;
    private final ColumnWarnings warnings;
    private @Nullable Column dictionary;

    /** Entries in the pages after the current one. */
    private long unopened;

    private int leftInPage;
    private HybridDecoder repetitions = HybridDecoder.EMPTY;
    private HybridDecoder definitions = HybridDecoder.EMPTY;
    private HybridDecoder ids = HybridDecoder.EMPTY;

    /** The values of the current page are in one of these, or else it has ids. */
    private @Nullable ByteBuffer plain;

    private @Nullable JoinedBytes joined;

    LeafChunkReader(
            OpenFile file, SchemaNode leaf, LeafChunk chunk, Scratch scratch, Budget budget, ColumnWarnings warnings) {
        this.leaf = leaf;
        this.warnings = warnings;
        this.type = Objects.requireNonNull(leaf.leafType());
        this.pages = new PageReader(file, chunk, scratch);
        this.scratch = scratch;
        this.memory = new Reservation(budget);
        this.unopened = chunk.entries();
        this.dictionary = type.physical() == Type.BOOLEAN ? BOOLEANS : null;
    }

    /** Fails unless the headers of a chunk's pages add up to the entries that the footer claims. */
    static void checkEntries(OpenFile file, LeafChunk chunk, Scratch scratch, Budget budget) {
        PageReader pages = new PageReader(file, chunk, scratch);
        for (long left = chunk.entries(); left > 0; ) {
            budget.checkpoint();
            PageInfo page = pages.next();
            left -= page.isData() ? page.entries() : 0;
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
                PageInfo page = nextDataPage();
                if (page.entries() <= left) {
                    left -= page.entries();
                } else {
                    open(page);
                }
            }
        }
        while (left > 0) {
            int count = nextBlock((int) left);
            leftInPage -= count;
            skipValues(
                    leaf.definition() == 0 || definitions.skipIfAll(leaf.definition(), count)
                            ? count
                            : readLevels(count));
            left -= count;
        }
    }

    private void skipValues(int count) {
        ByteBuffer values = plain;
        if (count == 0) {
            return;
        } else if (joined != null) {
            joined.next(count);
        } else if (values == null) {
            ids.skip(count);
        } else {
            values.position(reachValues(values, count));
        }
    }

    /** Uncompresses the next few plain values, and returns where they end. */
    private int reachValues(ByteBuffer values, int count) {
        long end = values.position() + (long) count * type.width();
        int ready = 0;
        for (int left = type.width() > 0 ? 0 : count; left > 0 && end <= values.limit(); left--) {
            ready = end + Integer.BYTES <= ready ? ready : pages.reach(end + TEXT_STEP);
            end += Integer.BYTES + Integer.toUnsignedLong(LittleEndian.intAt(PageBuffer.array(values), (int) end));
        }
        CorruptData.unless(end <= values.limit(), "a value reaches past the end of its page");
        pages.reach(end);
        return (int) end;
    }

    /** Returns how many entries, from 1 to {@code most}, {@link #readBlock} can now be asked for. */
    int nextBlock(int most) {
        memory.checkpoint();
        while (leftInPage == 0) {
            open(nextDataPage());
        }
        int count = Math.min(Math.min(most, leftInPage), scratch.block());
        return joined == null ? count : joined.fitting(count);
    }

    /**
     * Gives each entry a row of {@code out}, which is NULL if it has no value. Leaves the repetition levels in the
     * scratch, and returns whether the definition levels are there too; if not, every entry has a value.
     */
    boolean readBlock(ColumnVector out, int at, int count) {
        leftInPage -= count;
        if (leaf.repetition() > 0) {
            repetitions.read(scratch.repetitions(), count);
        }
        int defined = leaf.definition();
        if (defined == 0 || definitions.skipIfAll(defined, count)) {
            readValues(out, at, count);
            return false;
        }
        int present = readLevels(count);
        if (present > 0) {
            readValues(out, at, present);
        }
        if (present < count) {
            out.spread(at, present, scratch.definitions(), count, defined);
        }
        return true;
    }

    /** Reads definition levels into the scratch, and returns how many of the entries have a value. */
    private int readLevels(int count) {
        int defined = leaf.definition();
        int[] levels = scratch.definitions();
        definitions.read(levels, count);
        checkRange(levels, count, defined, "a definition level is too high");
        int present = 0;
        for (int i = 0; i < count; i++) {
            present += levels[i] == defined ? 1 : 0;
        }
        return present;
    }

    private void readValues(ColumnVector out, int at, int count) {
        if (plain != null) {
            if (!pages.isUncompressedWhole()) {
                // Finding where a large share of the texts ends would cost more than it saves.
                pages.reach(type.width() == 0 && count > leftInPage / 4 ? plain.limit() : reachValues(plain, count));
            }
            out.readPlain(plain, at, count);
        } else if (joined != null) {
            out.readPlain(joined.next(count), at, count);
        } else if (dictionary != null) {
            ids.read(scratch.ids(), count);
            checkRange(scratch.ids(), count, dictionary.size() - 1, "a value is not in its dictionary");
            out.lookUp(dictionary, scratch.ids(), at, count);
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

    private PageInfo nextDataPage() {
        CorruptData.unless(unopened > 0, "it has fewer values than rows");
        while (true) {
            memory.checkpoint();
            PageInfo page = pages.next();
            if (page.isData()) {
                CorruptData.unless(page.entries() <= unopened, "its pages hold more values than the footer says");
                unopened -= page.entries();
                return page;
            }
            if (page.isDictionary()) {
                readDictionary(page);
            }
        }
    }

    private void readDictionary(PageInfo page) {
        CorruptData.unless(dictionary == null, "it has a dictionary too many");
        if (page.encoding() != Encoding.PLAIN && page.encoding() != Encoding.PLAIN_DICTIONARY) {
            throw PageEncodings.unsupported(page.encoding(), "a dictionary");
        }
        ByteBuffer body = pages.uncompress(page, pages.body(page));
        long smallestValue = type.width() > 0 ? type.width() : Integer.BYTES;
        CorruptData.unless(
                page.entries() * smallestValue <= body.remaining(), "its dictionary is shorter than it claims");
        ColumnVector entries = ColumnVector.of(type, page.entries(), memory, warnings);
        for (int at = 0; at < page.entries(); at += Scratch.BLOCK) {
            memory.checkpoint();
            entries.readPlain(body, at, Math.min(Scratch.BLOCK, page.entries() - at));
        }
        dictionary = entries.build();
    }

    private void open(PageInfo page) {
        ByteBuffer body = pages.body(page);
        if (page.isVersion2()) {
            DataPageHeaderV2 levels = page.header().getData_page_header_v2();
            repetitions = new HybridDecoder(
                    PageBuffer.cut(body, levels.getRepetition_levels_byte_length()),
                    PageEncodings.bitWidth(leaf.repetition()));
            definitions = new HybridDecoder(
                    PageBuffer.cut(body, levels.getDefinition_levels_byte_length()),
                    PageEncodings.bitWidth(leaf.definition()));
            body = pages.startUncompressing(page, body);
        } else {
            DataPageHeader levels = page.header().getData_page_header();
            body = pages.startUncompressing(page, body);
            repetitions = levels(levels.getRepetition_level_encoding(), body, leaf.repetition(), page);
            definitions = levels(levels.getDefinition_level_encoding(), body, leaf.definition(), page);
        }
        // A few rows of a large page need only its start, if each value can be found without those after it.
        if (page.encoding() != Encoding.PLAIN || type.physical() == Type.BOOLEAN) {
            pages.reach(body.limit());
        }
        openValues(page, body);
        leftInPage = page.entries();
    }

    private HybridDecoder levels(Encoding encoding, ByteBuffer body, int greatest, PageInfo page) {
        if (greatest > 0) {
            long start = (long) body.position() + Integer.BYTES;
            pages.reach(encoding == Encoding.RLE ? start : body.limit());
            pages.reach(start + Integer.toUnsignedLong(LittleEndian.intAt(PageBuffer.array(body), body.position())));
        }
        return PageEncodings.levels(encoding, body, greatest, page.entries());
    }

    private void openValues(PageInfo page, ByteBuffer body) {
        Encoding encoding = page.encoding();
        boolean bytes = type.physical() == Type.BYTE_ARRAY || type.physical() == Type.FIXED_LEN_BYTE_ARRAY;
        plain = null;
        joined = null;
        if (!body.hasRemaining()) {
            // A page of NULLs need not have even the header of its encoding.
            ids = HybridDecoder.EMPTY;
        } else if (type.physical() == Type.BOOLEAN) {
            if (encoding != Encoding.PLAIN && encoding != Encoding.RLE) {
                throw PageEncodings.unsupported(encoding, "BOOLEAN values");
            }
            ids = encoding == Encoding.PLAIN
                    ? HybridDecoder.packed(body, 1)
                    : new HybridDecoder(PageBuffer.cut(body, body.getInt()), 1);
        } else if (encoding == Encoding.RLE_DICTIONARY || encoding == Encoding.PLAIN_DICTIONARY) {
            int width = body.get();
            ids = new HybridDecoder(body, width);
        } else if (bytes && (encoding == Encoding.DELTA_BYTE_ARRAY || encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY)) {
            joined =
                    new JoinedBytes(body, encoding == Encoding.DELTA_BYTE_ARRAY, page.entries(), type.width(), scratch);
        } else {
            plain = PageEncodings.toPlain(page, body, type, scratch);
        }
    }

    @Override
    public void close() {
        memory.close();
    }
}
