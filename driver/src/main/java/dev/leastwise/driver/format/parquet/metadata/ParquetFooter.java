package dev.leastwise.driver.format.parquet.metadata;

import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.FileMetaData;

/**
 * What the end of a file says about the rest, checked for consistency.
 *
 * @param groups none is empty
 * @param rowCount the sum over the groups, since some writers leave the file's own count at 0
 * @param orderedByType the leaves whose statistics are said to be in the order of their type
 */
public record ParquetFooter(List<SchemaNode> columns, List<RowGroup> groups, long rowCount, BitSet orderedByType) {
    public static final String MAGIC = "PAR1";
    static final int MAGIC_BYTES = 4;

    private static final String ENCRYPTED_MAGIC = "PARE";
    private static final int TAIL_BYTES = Integer.BYTES + MAGIC_BYTES;

    /** The footer's bytes, and the texts that are made of them. The objects around those are charged as they come. */
    private static final long EXPANSION = 3;

    public static ParquetFooter read(OpenFile file, Budget budget) {
        try (Reservation memory = new Reservation(budget)) {
            int length = readLength(file);
            long start = file.size() - TAIL_BYTES - length;
            memory.reserve(EXPANSION * length);
            byte[] bytes = new byte[length];
            file.read(start, bytes, length);
            file.checkUnchanged();
            return parse(bytes, start, file.name(), memory);
        } catch (RuntimeException e) {
            throw file.blame("its footer", e);
        }
    }

    private static int readLength(OpenFile file) {
        if (file.size() < MAGIC_BYTES + TAIL_BYTES) {
            throw FileFailures.unreadable(
                    file.name(), file.size() == 0 ? "it is empty" : "it is too short to be a Parquet file");
        }
        byte[] tail = new byte[TAIL_BYTES];
        file.read(file.size() - TAIL_BYTES, tail, TAIL_BYTES);
        String magic = new String(tail, Integer.BYTES, MAGIC_BYTES, StandardCharsets.ISO_8859_1);
        if (magic.equals(ENCRYPTED_MAGIC)) {
            throw FileFailures.unreadable(file.name(), "it is encrypted. Save a decrypted copy");
        }
        if (!magic.equals(MAGIC)) {
            file.confirmUnchanged();
            throw FileFailures.unreadable(
                    file.name(),
                    startsWithMagic(file)
                            ? "it has no footer, so it is truncated or is still being written"
                            : "it is not a Parquet file");
        }
        int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
        CorruptData.unless(
                length > 0 && length <= Math.min(PageBuffer.LARGEST, file.size() - MAGIC_BYTES - TAIL_BYTES),
                "its length does not fit the file");
        return length;
    }

    public static boolean startsWithMagic(OpenFile file) {
        byte[] head = new byte[MAGIC_BYTES];
        file.read(0, head, (int) Math.min(MAGIC_BYTES, file.size()));
        String magic = new String(head, StandardCharsets.ISO_8859_1);
        return magic.equals(MAGIC) || magic.equals(ENCRYPTED_MAGIC);
    }

    private static ParquetFooter parse(byte[] bytes, long dataEnd, String fileName, Budget budget) {
        MetadataProtocol in = new MetadataProtocol(ByteBuffer.wrap(bytes), budget);
        FileMetaData stored = in.readFooter();
        SchemaNode root =
                SchemaReader.read(stored.getSchema(), new SparkMetadata(stored.getKey_value_metadata()), fileName);
        if (root.children().isEmpty()) {
            throw FileFailures.unreadable(fileName, "it has no columns");
        }
        List<RowGroup> groups = new ArrayList<>();
        long rowCount = 0;
        CorruptData.unless(
                in.chunkStarts().size() == stored.getRow_groupsSize(), "the metadata is malformed or incomplete");
        Iterator<int[]> chunkStarts = in.chunkStarts().iterator();
        for (var storedGroup : stored.getRow_groups()) {
            budget.checkpoint();
            int[] starts = chunkStarts.next();
            if (storedGroup.getNum_rows() != 0) {
                RowGroup group = new RowGroup(
                        storedGroup.getNum_rows(), storedGroup.getTotal_byte_size(), bytes, starts, dataEnd);
                rowCount += group.rows();
                CorruptData.unless(group.rows() > 0 && rowCount > 0, "the count of rows is impossible");
                CorruptData.unless(starts.length == root.leafCount(), "a row group does not match the schema");
                // Checks the count against one column, since COUNT(*) reads none.
                List<LeafChunk> unused = group.chunksOf(root.children().get(0));
                groups.add(group);
            }
        }
        return new ParquetFooter(root.children(), groups, rowCount, in.orderedByType());
    }
}
