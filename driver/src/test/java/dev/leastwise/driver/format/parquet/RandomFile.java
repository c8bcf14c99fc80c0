package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.type.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;

/** A seeded file from parquet-java's writer, with the values that went in. The seed cycles through the settings. */
final class RandomFile {
    private static final List<CompressionCodecName> CODECS = List.of(
            CompressionCodecName.UNCOMPRESSED,
            CompressionCodecName.SNAPPY,
            CompressionCodecName.GZIP,
            CompressionCodecName.ZSTD,
            CompressionCodecName.LZ4,
            CompressionCodecName.LZ4_RAW);
    private static final List<String> FLAT = List.of(
            "boolean b", "int32 i", "int64 l", "float f", "double d", "binary s (STRING)", "fixed_len_byte_array(3) x");
    private static final String NESTED = """
            optional group n (LIST) { repeated group list { optional group element {
              required int32 k;
              optional group v (LIST) { repeated group list { optional binary element (STRING); } }
            } } }""";

    final List<List<Object>> rows = new ArrayList<>();
    final byte[] bytes;
    private final SplittableRandom random;

    RandomFile(int seed, int mostRows, boolean checksums) {
        random = new SplittableRandom(seed);
        double[] nullShares = new double[FLAT.size()];
        int[] distinct = new int[FLAT.size()];
        StringBuilder fields = new StringBuilder();
        for (int i = 0; i < FLAT.size(); i++) {
            nullShares[i] = new double[] {-1, 0, 0.002, 0.5, 0.98, 1}[random.nextInt(6)];
            distinct[i] = new int[] {1, 3, 200, Integer.MAX_VALUE}[random.nextInt(4)];
            fields.append(nullShares[i] < 0 ? "required " : "optional ")
                    .append(FLAT.get(i))
                    .append(';');
        }
        MessageType schema = ParquetJava.schema(fields + NESTED);
        List<Group> groups = new ArrayList<>();
        for (int left = 1 + random.nextInt(mostRows); left > 0; left--) {
            Group group = new SimpleGroup(schema);
            List<Object> row = new ArrayList<>();
            for (int i = 0; i < FLAT.size(); i++) {
                row.add(random.nextDouble() < nullShares[i] ? null : add(group, i, random.nextInt(distinct[i])));
            }
            row.add(random.nextInt(5) == 0 ? null : addNested(group.addGroup("n")));
            groups.add(group);
            rows.add(row);
        }
        bytes = ParquetJava.write(schema, groups, builder -> {
            builder.withCompressionCodec(CODECS.get(seed % 6))
                    .withWriterVersion(seed / 6 % 2 == 0 ? WriterVersion.PARQUET_1_0 : WriterVersion.PARQUET_2_0)
                    .withDictionaryEncoding(seed / 12 % 3 == 0 || seed % 5 == 0)
                    .withDictionaryPageSize(random.nextBoolean() ? 600 : 1 << 20)
                    .withMinRowCountForPageSizeCheck(1)
                    .withPageRowCountLimit(1 + mostRows / 50 + random.nextInt(mostRows))
                    .withRowGroupRowCountLimit(1 + mostRows / 8 + random.nextInt(mostRows))
                    .withPageWriteChecksumEnabled(checksums);
            for (String column : List.of("i", "l", "f", "d", "x")) {
                builder.withByteStreamSplitEncoding(column, seed / 12 % 3 == 2);
            }
        });
    }

    /** Adds the value that has a number, which is of any width, and returns it as it should be read. */
    private static Object add(Group group, int field, int number) {
        long bits = new SplittableRandom(number).nextLong() >> (number & 63);
        Object value = switch (field) {
            case 0 -> Boolean.valueOf((number & 1) == 1);
            case 1 -> Integer.valueOf((int) bits);
            case 2 -> Long.valueOf(bits);
            case 3 -> Float.valueOf(Float.intBitsToFloat((int) bits));
            case 4 -> Double.valueOf(Double.longBitsToDouble(bits));
            case 5 -> number % 7 == 1 ? "" : "é😀".repeat(number % 3) + bits;
            default -> new Bytes(new byte[] {(byte) (bits >> 16), (byte) (bits >> 8), (byte) bits});
        };
        switch (field) {
            case 0 -> group.add(field, (Boolean) value);
            case 1 -> group.add(field, (Integer) value);
            case 2 -> group.add(field, (Long) value);
            case 3 -> group.add(field, (Float) value);
            case 4 -> group.add(field, (Double) value);
            case 5 -> group.add(field, (String) value);
            default -> group.add(field, Binary.fromConstantByteArray(((Bytes) value).array()));
        }
        return value;
    }

    private String addNested(Group list) {
        StringJoiner items = new StringJoiner(",", "[", "]");
        for (int left = random.nextInt(3); left > 0; left--) {
            Group item = list.addGroup("list");
            if (random.nextInt(4) == 0) {
                items.add("null");
            } else {
                int key = random.nextInt(9);
                Group struct = item.addGroup("element").append("k", key);
                String words = random.nextInt(4) == 0 ? "null" : addWords(struct.addGroup("v"));
                items.add("{\"k\":" + key + ",\"v\":" + words + "}");
            }
        }
        return items.toString();
    }

    private String addWords(Group list) {
        StringJoiner words = new StringJoiner(",", "[", "]");
        for (int left = random.nextInt(3); left > 0; left--) {
            Group item = list.addGroup("list");
            int number = random.nextInt(5);
            if (number > 0) {
                item.add("element", "w" + number);
            }
            words.add(number > 0 ? "\"w" + number + "\"" : "null");
        }
        return words.toString();
    }
}
