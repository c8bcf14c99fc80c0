package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.format.Bounds;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnIndex;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * The bounds that a writer recorded for one flat column of a row group, as far as they can be trusted. Writers that do
 * not state an order compared bytes as signed, lost values beside a NaN, and miscounted NULLs, so only their signed
 * integers are believed. Statistics that make no sense count as absent.
 */
public final class ChunkStatistics {
    private static final String LAST_CHARACTER = Character.toString(Character.MAX_CODE_POINT);

    /** A page index is seldom a thousandth of this. */
    private static final int LARGEST_INDEX = 1 << 24;

    private final LeafType type;
    private final ColumnChunk chunk;
    private final long rows;
    private final boolean ordered;

    /** The rows of one page within its group. */
    public record Page(long first, long end, Bounds bounds) {}

    private ChunkStatistics(LeafType type, ColumnChunk chunk, long rows, boolean ordered) {
        this.type = type;
        this.chunk = chunk;
        this.rows = rows;
        this.ordered = ordered;
    }

    /** Returns null for a column whose values are not simply what is stored. */
    public static @Nullable ChunkStatistics of(ParquetFooter footer, int group, SchemaNode node) {
        RowGroup rows = footer.groups().get(group);
        if (!node.isFlat() || node.columnType().form() != LeafType.Form.NATURAL) {
            return null;
        }
        LeafChunk chunk;
        try {
            chunk = rows.chunksOf(node).get(0);
        } catch (CorruptData | BufferUnderflowException e) {
            // It is reported when the chunk is read.
            return null;
        }
        return chunk.obstacle() != null
                ? null
                : new ChunkStatistics(
                        node.columnType(),
                        chunk.stored(),
                        rows.rows(),
                        footer.orderedByType().get(node.firstLeaf()));
    }

    public @Nullable Bounds ofChunk() {
        Statistics stored = chunk.getMeta_data().getStatistics();
        if (stored == null) {
            return null;
        }
        long nulls = ordered && stored.isSetNull_count() ? stored.getNull_count() : -1;
        if (stored.isSetMin_value() && stored.isSetMax_value() && (ordered || isInteger())) {
            return bounds(stored.getMin_value(), stored.getMax_value(), stored.isIs_max_value_exact(), nulls);
        } else if (stored.isSetMin() && stored.isSetMax() && isInteger()) {
            return bounds(stored.getMin(), stored.getMax(), true, nulls);
        }
        return nulls == rows && !stored.isSetMin_value() && !stored.isSetMin() ? Bounds.of(null) : null;
    }

    public boolean hasPages() {
        return ordered && chunk.isSetColumn_index_offset() && chunk.isSetOffset_index_offset();
    }

    /** Returns those pages whose bounds are known. */
    public List<Page> ofPages(OpenFile file, Budget budget) {
        try (Reservation memory = new Reservation(budget)) {
            return pages(
                    open(file, chunk.getColumn_index_offset(), chunk.getColumn_index_length(), memory)
                            .readOther(new ColumnIndex()),
                    open(file, chunk.getOffset_index_offset(), chunk.getOffset_index_length(), memory)
                            .readOther(new OffsetIndex())
                            .getPage_locations());
        } catch (CorruptData | BufferUnderflowException e) {
            return List.of();
        }
    }

    private static MetadataProtocol open(OpenFile file, long start, int length, Budget budget) {
        CorruptData.unless(
                start > 0 && length > 0 && length <= Math.min(LARGEST_INDEX, file.size() - start), "it has no room");
        byte[] bytes = Allocate.bytes(budget, length);
        file.read(start, bytes, length);
        file.checkUnchanged();
        return new MetadataProtocol(ByteBuffer.wrap(bytes), budget);
    }

    private List<Page> pages(ColumnIndex index, List<PageLocation> places) {
        int count = places.size();
        CorruptData.unless(
                index.getNull_pagesSize() == count
                        && index.getMin_valuesSize() == count
                        && index.getMax_valuesSize() == count
                        && (!index.isSetNull_counts() || index.getNull_countsSize() == count),
                "its lists differ in length");
        List<Page> pages = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            long first = places.get(i).getFirst_row_index();
            long end = i + 1 < count ? places.get(i + 1).getFirst_row_index() : rows;
            CorruptData.unless(first < end && (i > 0 || first == 0), "its pages are out of order");
            long nulls = index.isSetNull_counts() ? index.getNull_counts().get(i) : -1;
            Bounds bounds;
            if (index.getNull_pages().get(i)) {
                // Some writers flag every page so when they keep no statistics.
                bounds = nulls == end - first ? Bounds.of(null) : null;
            } else {
                bounds = bounds(
                        bytes(index.getMin_values().get(i)),
                        bytes(index.getMax_values().get(i)),
                        false,
                        nulls);
            }
            if (bounds != null) {
                pages.add(new Page(first, end, bounds));
            }
        }
        return pages;
    }

    private static byte[] bytes(ByteBuffer view) {
        byte[] bytes = new byte[view.remaining()];
        view.get(view.position(), bytes);
        return bytes;
    }

    private boolean isInteger() {
        return type.physical() == Type.INT32 || type.physical() == Type.INT64;
    }

    /** Takes a negative number of NULLs if it is not known. */
    private @Nullable Bounds bounds(byte[] min, byte[] max, boolean exact, long nulls) {
        Object least = value(min);
        Object greatest = value(max);
        if (least == null || greatest == null || Values.compare(least, greatest) > 0) {
            return null;
        } else if (least instanceof Double low && greatest instanceof Double high) {
            // Statistics leave NaN out, and either zero may stand for both.
            return new Bounds(low == 0 ? -0.0 : low, high == 0 ? 0.0 : high, nulls != 0, true);
        }
        // A text that was cut should have been rounded up, but need not be relied on for that.
        return new Bounds(
                least, greatest instanceof String text && !exact ? text + LAST_CHARACTER : greatest, nulls != 0, false);
    }

    private @Nullable Object value(byte[] bytes) {
        ByteBuffer in = PageBuffer.view(bytes, 0, bytes.length);
        if (type.width() > 0 && bytes.length != type.width()) {
            return null;
        }
        return switch (type.physical()) {
            case INT32 -> whole(in.getInt());
            case INT64 -> whole(in.getLong());
            case FLOAT -> real(in.getFloat());
            case DOUBLE -> real(in.getDouble());
            case BYTE_ARRAY -> type.sql().equals(SqlType.VARCHAR) ? text(in) : null;
            case BOOLEAN -> bytes.length == 1 && bytes[0] >>> 1 == 0 ? Long.valueOf(bytes[0]) : null;
            case INT96, FIXED_LEN_BYTE_ARRAY -> null;
        };
    }

    private @Nullable Long whole(long stored) {
        SqlType sql = type.sql();
        long factor = type.factor();
        if (sql.storage() != SqlType.Storage.LONG
                || stored < type.least() / factor
                || stored > type.greatest() / factor) {
            return null;
        }
        boolean hasDate = sql.isTimestamp() || sql.kind() == SqlType.Kind.DATE;
        return hasDate && stored * factor < type.calendar().agreesFrom(!sql.isTimestamp()) ? null : stored * factor;
    }

    private static @Nullable Double real(double stored) {
        return Double.isNaN(stored) ? null : stored;
    }

    private static @Nullable String text(ByteBuffer bytes) {
        try {
            return StandardCharsets.UTF_8.newDecoder().decode(bytes).toString();
        } catch (CharacterCodingException e) {
            return null;
        }
    }
}
