package dev.leastwise.driver.format.parquet;

import com.github.luben.zstd.Zstd;
import io.airlift.compress.Compressor;
import io.airlift.compress.lz4.Lz4Compressor;
import io.airlift.compress.snappy.SnappyCompressor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** Writes and reads files with parquet-java, the oracle. */
final class ParquetJava {
    private ParquetJava() {}

    static MessageType schema(String fields) {
        return MessageTypeParser.parseMessageType("message m {" + fields + "}");
    }

    /** Writes a row for each of {@code rows}, with the default settings. */
    @SafeVarargs
    static byte[] file(String fields, Consumer<Group>... rows) {
        MessageType schema = schema(fields);
        List<Group> groups = new ArrayList<>();
        for (Consumer<Group> row : rows) {
            Group group = new SimpleGroup(schema);
            row.accept(group);
            groups.add(group);
        }
        return write(schema, groups, builder -> {});
    }

    static byte[] write(MessageType schema, List<Group> rows, Consumer<ExampleParquetWriter.Builder> settings) {
        MemoryOutput output = new MemoryOutput();
        ExampleParquetWriter.Builder builder = ExampleParquetWriter.builder(output)
                .withConf(new PlainParquetConfiguration())
                .withType(schema)
                .withCodecFactory(new Compressors());
        settings.accept(builder);
        try (var writer = builder.build()) {
            for (Group row : rows) {
                writer.write(row);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return output.bytes.toByteArray();
    }

    static byte[] withFooter(byte[] file, Consumer<FileMetaData> edit) {
        try {
            FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(file, footerStart(file), file.length));
            edit.accept(footer);
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            Util.writeFileMetaData(footer, bytes);
            return withFooter(file, bytes.toByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static byte[] withFooter(byte[] file, byte[] footer) {
        return ByteBuffer.allocate(footerStart(file) + footer.length + 8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(file, 0, footerStart(file))
                .put(footer)
                .putInt(footer.length)
                .put(file, 0, 4)
                .array();
    }

    static int footerStart(byte[] file) {
        return file.length
                - 8
                - ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
    }

    static List<Group> read(Path file) throws IOException {
        ParquetReadOptions options =
                ParquetReadOptions.builder(new PlainParquetConfiguration()).build();
        List<Group> rows = new ArrayList<>();
        try (ParquetFileReader reader = ParquetFileReader.open(new LocalInputFile(file), options)) {
            MessageType schema = reader.getFileMetaData().getSchema();
            for (PageReadStore pages; (pages = reader.readNextRowGroup()) != null; ) {
                RecordReader<Group> records = new ColumnIOFactory()
                        .getColumnIO(schema)
                        .getRecordReader(pages, new GroupRecordConverter(schema));
                for (long i = 0; i < pages.getRowCount(); i++) {
                    rows.add(records.read());
                }
            }
        }
        return rows;
    }

    private static byte[] compress(CompressionCodecName codec, byte[] plain) throws IOException {
        return switch (codec) {
            case SNAPPY -> compress(new SnappyCompressor(), plain);
            case LZ4_RAW -> compress(new Lz4Compressor(), plain);
            case LZ4 -> hadoopFrames(plain);
            case ZSTD -> Zstd.compress(plain);
            case GZIP -> {
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                try (OutputStream gzip = new GZIPOutputStream(bytes)) {
                    gzip.write(plain);
                }
                yield bytes.toByteArray();
            }
            default -> plain;
        };
    }

    private static byte[] compress(Compressor compressor, byte[] plain) {
        byte[] out = new byte[compressor.maxCompressedLength(plain.length)];
        return Arrays.copyOf(out, compressor.compress(plain, 0, plain.length, out, 0, out.length));
    }

    /** Frames of 200 bytes, each in two blocks. */
    private static byte[] hadoopFrames(byte[] plain) {
        ByteBuffer out = ByteBuffer.allocate(2 * plain.length + 64);
        for (int at = 0; at < plain.length; at += 100) {
            if (at % 200 == 0) {
                out.putInt(Math.min(200, plain.length - at));
            }
            byte[] block =
                    compress(new Lz4Compressor(), Arrays.copyOfRange(plain, at, Math.min(plain.length, at + 100)));
            out.putInt(block.length).put(block);
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    /** The stock factory would start Hadoop, and lacks some codecs. */
    private static final class Compressors implements CompressionCodecFactory {
        @Override
        public BytesInputCompressor getCompressor(CompressionCodecName codec) {
            return new BytesInputCompressor() {
                @Override
                public BytesInput compress(BytesInput bytes) throws IOException {
                    ByteArrayOutputStream plain = new ByteArrayOutputStream();
                    bytes.writeAllTo(plain);
                    return BytesInput.from(ParquetJava.compress(codec, plain.toByteArray()));
                }

                @Override
                public CompressionCodecName getCodecName() {
                    return codec;
                }

                @Override
                public void release() {}
            };
        }

        @Override
        public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void release() {}
    }

    private static final class MemoryOutput implements OutputFile {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        @Override
        public PositionOutputStream create(long blockSize) {
            return new PositionOutputStream() {
                @Override
                public long getPos() {
                    return bytes.size();
                }

                @Override
                public void write(int value) {
                    bytes.write(value);
                }

                @Override
                public void write(byte[] values, int offset, int length) {
                    bytes.write(values, offset, length);
                }
            };
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSize) {
            return create(blockSize);
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
