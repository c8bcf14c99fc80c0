package dev.leastwise.driver.format.parquet.metadata;

import static dev.leastwise.driver.format.parquet.metadata.ThriftReader.END;

import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Reservation;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * What the end of a file says about the rest, checked for consistency.
 *
 * @param groups none is empty
 * @param rowCount the sum over the groups, since some writers leave the file's own count at 0
 */
public record ParquetFooter(List<SchemaNode> columns, List<RowGroup> groups, long rowCount) {
    public static final String MAGIC = "PAR1";
    static final int MAGIC_BYTES = 4;

    private static final String ENCRYPTED_MAGIC = "PARE";
    private static final int TAIL_BYTES = Integer.BYTES + MAGIC_BYTES;

    /** How many times its size a footer may take in memory while it is parsed. */
    private static final long EXPANSION = 4;

    public static ParquetFooter read(OpenFile file, Budget budget) {
        try (Reservation memory = new Reservation(budget)) {
            int length = readLength(file);
            long start = file.size() - TAIL_BYTES - length;
            memory.reserve(EXPANSION * length);
            byte[] bytes = new byte[length];
            file.read(start, bytes, length);
            file.checkUnchanged();
            return parse(new ThriftReader(ByteBuffer.wrap(bytes)), start, file.name(), budget);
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

    private static ParquetFooter parse(ThriftReader in, long dataEnd, String fileName, Budget budget) {
        SchemaNode root = null;
        List<RowGroup> groups = null;
        for (int id = in.firstField(); id != END; id = in.nextField(id)) {
            switch (id) {
                case 2 -> root = SchemaReader.read(in, fileName);
                case 4 -> groups = readGroups(in, budget);
                default -> in.skip();
            }
        }
        if (root == null || groups == null) {
            throw new CorruptData("the schema or the list of row groups is missing");
        }
        if (root.children().isEmpty()) {
            throw FileFailures.unreadable(fileName, "it has no columns");
        }
        long rowCount = 0;
        for (RowGroup group : groups) {
            group.check(root, dataEnd);
            rowCount += group.rows();
            CorruptData.unless(rowCount > 0, "the count of rows is impossible");
        }
        return new ParquetFooter(root.children(), groups, rowCount);
    }

    private static List<RowGroup> readGroups(ThriftReader in, Budget budget) {
        List<RowGroup> groups = new ArrayList<>();
        for (int left = in.list(); left > 0; left--) {
            budget.checkpoint();
            RowGroup group = RowGroup.read(in);
            if (group.rows() > 0) {
                groups.add(group);
            }
        }
        return groups;
    }
}
