package dev.leastwise.driver.format.parquet.write;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.filesystem.FileFailures;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.driver.format.parquet.metadata.ParquetFooter;
import dev.leastwise.engine.Budget;
import io.airlift.compress.snappy.SnappyCompressor;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TMemoryBuffer;

/** Writes columns as a Parquet file in the form that every engine reads: PLAIN values in snappy version 1 pages. */
public final class ParquetWriter {
    private static final int GROUP_ROWS = 1 << 18;

    private final OutputStream out;
    private final Budget budget;
    private final SnappyCompressor snappy = new SnappyCompressor();
    private long position;

    private ParquetWriter(OutputStream out, Budget budget) {
        this.out = out;
        this.budget = budget;
    }

    /**
     * Writes one or more columns of equal size to a file that must not exist, and removes it again on failure. No
     * digit is lost. Spark cannot read a TIME, a timestamp that has nanoseconds, or a DECIMAL of more than 38 digits.
     */
    public static void write(Path file, List<String> names, List<Column> columns, Budget budget) {
        if (columns.isEmpty()
                || names.size() != columns.size()
                || columns.stream()
                        .anyMatch(column -> column.size() != columns.get(0).size())) {
            throw new IllegalArgumentException("A file needs a name for each column, and columns of one size");
        }
        try {
            OutputStream created = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
            try (OutputStream out = new BufferedOutputStream(created)) {
                new ParquetWriter(out, budget).writeFile(names, columns);
            } catch (IOException | RuntimeException e) {
                Files.deleteIfExists(file);
                throw e;
            }
        } catch (IOException e) {
            String reason = e instanceof FileAlreadyExistsException
                    ? "it exists already, and is never overwritten"
                    : FileFailures.reason(e);
            throw new Failure(SqlState.UNREADABLE_FILE, "Cannot write " + file + ": " + reason + ".", e);
        }
    }

    private void writeFile(List<String> names, List<Column> columns) throws IOException {
        List<PageEncoder> encoders = new ArrayList<>();
        List<SchemaElement> schema =
                new ArrayList<>(List.of(new SchemaElement("schema").setNum_children(names.size())));
        for (int i = 0; i < names.size(); i++) {
            encoders.add(new PageEncoder(names.get(i), columns.get(i), budget));
            schema.add(encoders.get(i).element());
        }
        byte[] magic = ParquetFooter.MAGIC.getBytes(StandardCharsets.US_ASCII);
        append(magic, magic.length);
        int rowCount = columns.get(0).size();
        List<RowGroup> groups = new ArrayList<>();
        for (long from = 0; from < rowCount; from += GROUP_ROWS) {
            groups.add(writeGroup(encoders, (int) from, (int) Math.min(rowCount, from + GROUP_ROWS)));
        }
        int footerLength = append(new FileMetaData(1, schema, rowCount, groups).setCreated_by("leastwise version 1"));
        append(
                PageBuffer.view(new byte[Integer.BYTES], 0, Integer.BYTES)
                        .putInt(footerLength)
                        .array(),
                Integer.BYTES);
        append(magic, magic.length);
    }

    private RowGroup writeGroup(List<PageEncoder> encoders, int from, int to) throws IOException {
        long start = position;
        List<ColumnChunk> chunks = new ArrayList<>();
        long uncompressed = 0;
        for (PageEncoder encoder : encoders) {
            ColumnMetaData chunk = writeChunk(encoder, from, to);
            uncompressed += chunk.getTotal_uncompressed_size();
            chunks.add(new ColumnChunk(0).setMeta_data(chunk));
        }
        return new RowGroup(chunks, uncompressed, to - from)
                .setFile_offset(start)
                .setTotal_compressed_size(position - start);
    }

    private ColumnMetaData writeChunk(PageEncoder encoder, int from, int to) throws IOException {
        long start = position;
        long uncompressed = 0;
        for (int row = from; row < to; ) {
            budget.checkpoint();
            PageEncoder.Page page = encoder.encode(row, to);
            byte[] plain = page.bytes();
            byte[] stored = new byte[snappy.maxCompressedLength(plain.length)];
            int storedLength = snappy.compress(plain, 0, plain.length, stored, 0, stored.length);
            uncompressed += plain.length;
            uncompressed += append(new PageHeader(PageType.DATA_PAGE, plain.length, storedLength)
                    .setData_page_header(new DataPageHeader(page.rows(), Encoding.PLAIN, Encoding.RLE, Encoding.RLE)));
            append(stored, storedLength);
            row += page.rows();
        }
        return new ColumnMetaData(
                encoder.element().getType(),
                List.of(Encoding.PLAIN, Encoding.RLE),
                List.of(encoder.element().getName()),
                CompressionCodec.SNAPPY,
                to - from,
                uncompressed,
                position - start,
                start);
    }

    /** Returns the length. Parquet's own helper for this goes through a class that needs a logger. */
    private int append(TBase<?, ?> struct) throws IOException {
        try (TMemoryBuffer buffer = new TMemoryBuffer(Byte.MAX_VALUE)) {
            struct.write(new TCompactProtocol(buffer));
            append(buffer.getArray(), buffer.length());
            return buffer.length();
        } catch (TException e) {
            throw new IOException(e);
        }
    }

    private void append(byte[] bytes, int length) throws IOException {
        out.write(bytes, 0, length);
        position += length;
    }
}
