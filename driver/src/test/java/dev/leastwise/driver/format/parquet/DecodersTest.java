package dev.leastwise.driver.format.parquet;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.engine.Budget;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.bitpacking.BitPackingValuesWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.apache.parquet.format.Encoding;
import org.junit.jupiter.api.Test;

/** Holds the decoders against parquet-java's encoders. */
class DecodersTest {
    private static final int SEEDS = Integer.getInteger("seeds", 36);

    @Test
    void readsWhatParquetJavaWritesWithEveryCodecEncodingAndPageVersion() {
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomFile file = new RandomFile(seed, seed % 17 == 0 ? 12_000 : 400, true);
            assertEquals(file.rows, TableRows.read(InMemory.table(file.bytes)), "seed " + seed);
        }
    }

    @Test
    void batchesAreTheSameInAnyOrder() {
        for (int seed = 1; seed < SEEDS; seed += 18) {
            RandomFile file = new RandomFile(seed, 30_000, true);
            Table table = InMemory.table(file.bytes);
            try (Batches batches = table.stream(TableRows.allColumns(table), Work.UNLIMITED)) {
                List<Integer> starts = new ArrayList<>(List.of(0));
                for (int i = 0; batches.count(i) >= 0; i++) {
                    starts.add(starts.get(i) + batches.count(i));
                }
                SplittableRandom random = new SplittableRandom(seed);
                for (int move = 0; move < 4; move++) {
                    int index = random.nextInt(starts.size() - 1);
                    assertEquals(
                            file.rows.subList(starts.get(index), starts.get(index + 1)),
                            TableRows.of(batches.read(index).columns()),
                            "seed " + seed);
                }
            }
        }
    }

    @Test
    void readsRunsOfEveryBitWidth() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (int width = 0; width <= 32; width++) {
            int[] values = new int[700];
            try (var encoder =
                    new RunLengthBitPackingHybridEncoder(width, 64, 1 << 20, new HeapByteBufferAllocator())) {
                for (int i = 0; i < values.length; i++) {
                    boolean repeat = i / 50 % 3 == 1;
                    values[i] = repeat ? values[i - 1] : (int) (random.nextLong() & ((1L << width) - 1));
                    encoder.writeInt(values[i]);
                }
                byte[] encoded = encoder.toBytes().toInputStream().readAllBytes();
                assertDecodes(values, new HybridDecoder(inBuffer(encoded), width), random);
            }
        }
    }

    @Test
    void readsLevelsInTheOldBitPackedEncoding() throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        for (int greatest : new int[] {1, 2, 5, 12, 31, 60, 100}) {
            int[] levels = random.ints(37, 0, greatest + 1).toArray();
            try (ValuesWriter writer =
                    new BitPackingValuesWriter(greatest, 64, 1 << 20, new HeapByteBufferAllocator())) {
                Arrays.stream(levels).forEach(writer::writeInteger);
                ByteBuffer page = inBuffer(writer.getBytes().toInputStream().readAllBytes());
                assertDecodes(levels, PageEncodings.levels(Encoding.BIT_PACKED, page, greatest, levels.length), random);
                assertFalse(page.hasRemaining());
            }
        }
    }

    private static ByteBuffer inBuffer(byte[] bytes) {
        return new PageBuffer(Budget.UNLIMITED).take(bytes.length).put(bytes).flip();
    }

    private static void assertDecodes(int[] expected, HybridDecoder decoder, SplittableRandom random) {
        for (int at = 0; at < expected.length; ) {
            int[] block = new int[Math.min(expected.length - at, 1 + random.nextInt(40))];
            decoder.read(block, block.length);
            assertArrayEquals(Arrays.copyOfRange(expected, at, at + block.length), block);
            at += block.length;
        }
    }
}
