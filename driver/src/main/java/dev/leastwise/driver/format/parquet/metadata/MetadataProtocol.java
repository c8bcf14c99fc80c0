package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.engine.Budget;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Type;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.protocol.TField;
import shaded.parquet.org.apache.thrift.protocol.TList;
import shaded.parquet.org.apache.thrift.protocol.TProtocolUtil;
import shaded.parquet.org.apache.thrift.protocol.TStruct;

/**
 * Feeds the classes that Parquet generates from its format. Left alone, they would take any amount of memory, and
 * refuse a whole file for one number that is newer than they are, even in a field that nobody reads.
 *
 * <p>A field is known by its place: 1 for a footer or 2 for a page header, then two digits for each id on the way to
 * it, as parquet.thrift numbers them.
 */
final class MetadataProtocol extends TCompactProtocol {
    private static final int FOOTER = 1;
    private static final int PHYSICAL_TYPE = 1_02_01;
    private static final int REPETITION = 1_02_03;
    private static final int LOGICAL_TYPE = 1_02_10;
    private static final int CHUNK_LIST = 1_04_01;
    private static final int CHUNK = 1_04_01_03;
    private static final int CHUNK_PATH = 1_04_01_03_03;
    private static final int CHUNK_CODEC = 1_04_01_03_04;
    private static final int CHUNK_KEY_VALUES = 1_04_01_03_08;
    private static final int CHUNK_ENCODING_COUNTS = 1_04_01_03_13;
    private static final int CHUNK_SIZE_STATISTICS = 1_04_01_03_16;
    private static final int CHUNK_GEOMETRY_STATISTICS = 1_04_01_03_17;
    private static final int SORTING_COLUMNS = 1_04_04;
    private static final int COLUMN_ORDERS = 1_07;
    private static final int ENCRYPTION_ALGORITHM = 1_08;

    private static final int PAGE = 2;
    private static final int PAGE_TYPE = 2_01;
    private static final int V1_ENCODING = 2_05_02;
    private static final int V1_DEFINITION_ENCODING = 2_05_03;
    private static final int V1_REPETITION_ENCODING = 2_05_04;
    private static final int V1_STATISTICS = 2_05_05;
    private static final int DICTIONARY_ENCODING = 2_07_02;
    private static final int V2_ENCODING = 2_08_04;
    private static final int V2_STATISTICS = 2_08_08;

    private static final int ELSEWHERE = 0;

    /** Thrift's numbers for these types. The class that has them is not in Parquet's jar. */
    private static final byte STRUCT = 12;

    private static final byte LIST = 15;
    private static final byte STOP = 0;
    private static final int TYPE_ORDER = 1;

    private static final int ALP = 10;
    private static final int STRUCT_BYTES = 128;
    private static final int CHARGED_AT_ONCE = 1 << 16;

    private final ByteBuffer in;
    private final Budget budget;

    /** The places of the structs that are open, outermost first. */
    private final int[] structs = new int[ThriftSkipper.DEEPEST];

    private int depth;
    private int place;
    private long uncharged;
    private boolean owesPath;
    private boolean givingPath;
    private boolean unknownCodec;
    private final BitSet orderedByType = new BitSet();
    private final List<int[]> chunkStarts = new ArrayList<>();

    /** Reads from the buffer's position on, and charges {@code budget} for the objects that it leads to. */
    MetadataProtocol(ByteBuffer in, Budget budget) {
        super(new BufferTransport(in));
        this.in = in;
        this.budget = budget;
    }

    /** Leaves each row group without its chunks, of which a query needs few. See {@link #chunkStarts}. */
    FileMetaData readFooter() {
        return read(FOOTER, new FileMetaData());
    }

    /** Returns for each row group of the footer where its chunks start in the buffer. */
    List<int[]> chunkStarts() {
        return chunkStarts;
    }

    ColumnChunk readChunk() {
        return read(CHUNK_LIST, new ColumnChunk());
    }

    PageHeader readPageHeader() {
        return read(PAGE, new PageHeader());
    }

    /** Returns whether LZO, which cannot be read either, stands in the footer for a codec that has no name here. */
    boolean metUnknownCodec() {
        return unknownCodec;
    }

    /** Returns the leaves whose statistics the footer says to be in the order of their type. */
    BitSet orderedByType() {
        return orderedByType;
    }

    /** Reads a struct that lies outside the footer and the pages. */
    <T extends TBase<?, ?>> T readOther(T struct) {
        return read(ELSEWHERE, struct);
    }

    private <T extends TBase<?, ?>> T read(int root, T struct) {
        place = root;
        try {
            struct.read(this);
            return struct;
        } catch (TException e) {
            // Not as a cause: the message can spell out the whole footer.
            throw new CorruptData("the metadata is malformed or incomplete");
        }
    }

    @Override
    public TStruct readStructBegin() throws TException {
        CorruptData.unless(depth < ThriftSkipper.DEEPEST, "the metadata is nested too deeply");
        structs[depth++] = place;
        owesPath = place == CHUNK;
        charge(STRUCT_BYTES);
        return super.readStructBegin();
    }

    @Override
    public void readStructEnd() throws TException {
        place = structs[--depth];
        super.readStructEnd();
    }

    @Override
    public TField readFieldBegin() throws TException {
        // The classes insist on a chunk's path, which only repeats the schema. They get an empty one.
        if (owesPath) {
            owesPath = false;
            givingPath = true;
            return new TField("", LIST, (short) (CHUNK_PATH % 100));
        }
        while (true) {
            TField field = super.readFieldBegin();
            int struct = structs[depth - 1];
            boolean nameable = struct != ELSEWHERE && struct < CHUNK_PATH / 10 && field.id > 0 && field.id < 100;
            place = nameable ? 100 * struct + field.id : ELSEWHERE;
            if (place == COLUMN_ORDERS && field.type == LIST) {
                readColumnOrders();
            } else if (isPassedOver(field)) {
                skip(field);
            } else {
                return field;
            }
        }
    }

    /** Each is a union, of which the generated class would refuse an empty one. */
    private void readColumnOrders() throws TException {
        TList orders = readListBegin();
        CorruptData.unless(orders.size == 0 || orders.elemType == STRUCT, "the metadata is malformed or incomplete");
        for (int leaf = 0; leaf < orders.size; leaf++) {
            place = ELSEWHERE;
            readStructBegin();
            for (TField order = readFieldBegin(); order.type != STOP; order = readFieldBegin()) {
                orderedByType.set(leaf, order.id == TYPE_ORDER);
                skip(order);
            }
            readStructEnd();
        }
    }

    private void skip(TField field) throws TException {
        if (field.type == STRUCT || field.type == LIST) {
            in.position(field.type == LIST ? ThriftSkipper.endOfList(in) : ThriftSkipper.endOfStruct(in));
        } else {
            TProtocolUtil.skip(this, field.type, ThriftSkipper.DEEPEST);
        }
    }

    /** What is never built costs no memory, and no classes in a new JVM. */
    private boolean isPassedOver(TField field) {
        return switch (place) {
            case CHUNK_PATH,
                    CHUNK_KEY_VALUES,
                    CHUNK_ENCODING_COUNTS,
                    CHUNK_SIZE_STATISTICS,
                    CHUNK_GEOMETRY_STATISTICS,
                    SORTING_COLUMNS,
                    ENCRYPTION_ALGORITHM,
                    V1_STATISTICS,
                    V2_STATISTICS -> true;
            // Thrift in other languages can write a union without a member, which Java's refuses.
            case LOGICAL_TYPE -> field.type == STRUCT && in.hasRemaining() && in.get(in.position()) == 0;
            default -> false;
        };
    }

    @Override
    public TList readListBegin() throws TException {
        if (givingPath) {
            givingPath = false;
            return new TList();
        }
        TList list = super.readListBegin();
        getTransport().checkReadBytesAvailable(list.size);
        charge((long) Long.BYTES * list.size);
        return place == CHUNK_LIST ? passOverChunks(list) : list;
    }

    private TList passOverChunks(TList chunks) {
        CorruptData.unless(chunks.size == 0 || chunks.elemType == STRUCT, "the metadata is malformed or incomplete");

        int[] starts = new int[chunks.size];
        for (int leaf = 0; leaf < starts.length; leaf++) {
            starts[leaf] = in.position();
            in.position(ThriftSkipper.endOfStruct(in));
        }
        chunkStarts.add(starts);
        return new TList();
    }

    @Override
    public int readI32() throws TException {
        int number = super.readI32();
        switch (place) {
            case PHYSICAL_TYPE ->
                CorruptData.unless(Type.findByValue(number) != null, "a column has an unknown physical type");
            case REPETITION ->
                CorruptData.unless(
                        FieldRepetitionType.findByValue(number) != null, "a field has an unknown repetition");
            case CHUNK_CODEC -> {
                if (number > 0 && CompressionCodec.findByValue(number) == null) {
                    unknownCodec = true;
                    return CompressionCodec.LZO.getValue();
                }
            }
            case PAGE_TYPE -> {
                // The format lets a reader skip a page of a kind that it does not know.
                if (number > 0 && PageType.findByValue(number) == null) {
                    return PageType.INDEX_PAGE.getValue();
                }
            }
            case V1_ENCODING, V1_DEFINITION_ENCODING, V1_REPETITION_ENCODING, DICTIONARY_ENCODING, V2_ENCODING -> {
                if (number > 0 && Encoding.findByValue(number) == null) {
                    throw new UnsupportedFeature(number == ALP ? "the ALP encoding" : "encoding number " + number);
                }
            }
            default -> {}
        }
        return number;
    }

    private void charge(long bytes) {
        uncharged += bytes;
        if (uncharged >= CHARGED_AT_ONCE) {
            budget.checkpoint();
            budget.reserve(uncharged);
            uncharged = 0;
        }
    }
}
