package dev.leastwise.driver.format.parquet;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.PageBuffer;
import dev.leastwise.engine.Budget;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Holds our decompressor to aircompressor's. */
class SnappyTest {
    /** Returns noise, runs, and repeats of every length and distance. */
    private static byte[] data(SplittableRandom random) {
        byte[] data = new byte[1 + random.nextInt(1 << random.nextInt(2, 18))];
        random.nextBytes(data);
        int longest = 1 << random.nextInt(3, 10);
        for (int at = 1 + random.nextInt(longest); at < data.length; at += random.nextInt(longest / 2)) {
            int distance = 1 + random.nextInt(Math.min(at, 1 << random.nextInt(1, 17)));
            for (int end = Math.min(data.length, at + 1 + random.nextInt(longest)); at < end; at++) {
                data[at] = data[at - distance];
            }
        }
        return data;
    }

    private static byte[] compress(byte[] data) {
        SnappyCompressor compressor = new SnappyCompressor();
        byte[] block = new byte[compressor.maxCompressedLength(data.length)];
        return Arrays.copyOf(block, compressor.compress(data, 0, data.length, block, 0, block.length));
    }

    /** Returns null for a block that is refused. */
    private static byte[] ours(byte[] block, int size) {
        try {
            return Arrays.copyOf(
                    PageBuffer.array(Snappy.uncompress(ByteBuffer.wrap(block), size, new PageBuffer(Budget.UNLIMITED))),
                    size);
        } catch (CorruptData | BufferUnderflowException e) {
            return null;
        }
    }

    @Test
    void eachStepGivesAPrefixOfTheData() {
        for (int seed = 0; seed < 400; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            byte[] data = data(random);
            byte[] block = compress(data);
            int room = (int) Snappy.roomFor(data.length);
            ByteBuffer buffer = new PageBuffer(Budget.UNLIMITED)
                    .take((long) room + block.length)
                    .put(room, block)
                    .position(room);
            Snappy snappy = Snappy.before(buffer, data.length);
            for (int ready = 0; ready < data.length; ) {
                int wanted = ready + 1 + random.nextInt(1 + data.length / 5);
                ready = snappy.reach(wanted);
                assertTrue(ready >= Math.min(wanted, data.length), "seed " + seed);
                assertEquals(ByteBuffer.wrap(data, 0, ready), snappy.output().limit(ready), "seed " + seed);
                assertEquals(ready == data.length, snappy.isDone());
            }
        }
    }

    @Test
    void readsTheFormsThatCompressorsSeldomWrite() {
        // A literal with a length of four bytes, and a copy with a distance of four.
        byte[] block = {7, (byte) 0xFC, 1, 0, 0, 0, 'a', 'b', 0x13, 2, 0, 0, 0};
        assertArrayEquals("abababa".getBytes(StandardCharsets.US_ASCII), ours(block, 7));
    }

    @Test
    void aDamagedBlockIsRefusedOrReadAsTheLibraryReadsIt() {
        int refused = 0;
        for (int seed = 0; seed < 3000; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            byte[] data = data(random);
            byte[] block = compress(data);
            block[random.nextInt(block.length)] = (byte) random.nextInt();
            block = random.nextInt(9) == 0 ? Arrays.copyOf(block, random.nextInt(block.length + 3)) : block;
            byte[] read = ours(block, data.length);
            if (read == null) {
                refused++;
            } else {
                assertEquals(
                        data.length, new SnappyDecompressor().decompress(block, 0, block.length, data, 0, data.length));
                assertArrayEquals(data, read, "seed " + seed);
            }
        }
        assertTrue(refused > 300, "refused " + refused);
    }
}
