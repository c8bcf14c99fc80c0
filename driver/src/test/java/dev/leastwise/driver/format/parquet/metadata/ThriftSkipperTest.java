package dev.leastwise.driver.format.parquet.metadata;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class ThriftSkipperTest {
    private static final byte[] STRUCT = HexFormat.of()
            .parseHex(String.join(
                    "",
                    "11",
                    "12", // true and false
                    "137f",
                    "1402",
                    "15ff01",
                    "16ffffffffffffffffff01", // a byte and three integers
                    "170000000000000000",
                    "1803000000", // a double and a binary
                    "1921" + "0102",
                    "1af510" + "00".repeat(16), // a list of booleans and a long set
                    "1b00",
                    "1b018c" + "0141" + "1100", // an empty map, and one from a binary to a struct
                    "0c" + "d00f" + "190c00", // a struct with a large id, and an empty list in it
                    "1d" + "00".repeat(16),
                    "00"));

    @Test
    void passesEveryKindOfValue() {
        assertEquals(
                STRUCT.length, ThriftSkipper.endOfStruct(ByteBuffer.wrap(Arrays.copyOf(STRUCT, STRUCT.length + 9))));
    }

    @Test
    void staysWithinTheLimit() {
        for (int length = 0; length < STRUCT.length; length++) {
            ByteBuffer cut = ByteBuffer.wrap(STRUCT, 0, length);
            assertThrows(BufferUnderflowException.class, () -> ThriftSkipper.endOfStruct(cut));
        }
    }

    @Test
    void refusesDeepNestingAndUnknownTypes() {
        for (String hex : List.of("1c".repeat(50_000), "1e00")) {
            assertThrows(
                    CorruptData.class,
                    () -> ThriftSkipper.endOfStruct(
                            ByteBuffer.wrap(HexFormat.of().parseHex(hex))));
        }
    }
}
