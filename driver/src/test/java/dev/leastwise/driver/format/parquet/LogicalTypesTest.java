package dev.leastwise.driver.format.parquet;

import static dev.leastwise.driver.format.TableRows.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.io.api.Binary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogicalTypesTest {
    /** Makes a table of one value, which is a number or, for a type of bytes, hexadecimal. */
    private static Table single(String field, String stored) {
        return InMemory.table(ParquetJava.file("required " + field + ";", row -> add(row, field, stored)));
    }

    private static void add(Group row, String field, String stored) {
        if (field.startsWith("int32")) {
            row.add(0, Integer.parseInt(stored));
        } else if (field.startsWith("int64")) {
            row.add(0, Long.parseLong(stored));
        } else {
            row.add(0, Binary.fromConstantByteArray(HexFormat.of().parseHex(stored)));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            int32 a (INTEGER(8,true))       | -128 | TINYINT       | -128
            int32 a (INTEGER(16,false))     | 65535 | INTEGER      | 65535
            int32 a (INTEGER(32,false))     | -1   | BIGINT        | 4294967295
            int64 a (INTEGER(64,false))     | -1   | DECIMAL(20,0) | 18446744073709551615
            int32 a (DECIMAL(9,2))          | -5   | DECIMAL(9,2)  | -0.05
            int64 a (DECIMAL(18,0))         | 999999999999999999 | DECIMAL(18,0) | 999999999999999999
            binary a (DECIMAL(4,1))         | ff00 | DECIMAL(4,1)  | -25.6
            binary a (DECIMAL(50,1))        | 0100000000000000000000000000000000 | DECIMAL(50,1) | 34028236692093846346337460743176821145.6
            fixed_len_byte_array(12) a (DECIMAL(5,0)) | fffffffffffffffffffffffe | DECIMAL(5,0) | -2
            int32 a (DATE)                  | -1   | DATE          | 1969-12-31
            int32 a (TIME(MILLIS,true))     | 86399999 | TIME      | 23:59:59.999
            int64 a (TIME(MICROS,false))    | 1    | TIME          | 00:00:00.000001
            int64 a (TIME(NANOS,false))     | 1    | TIME          | 00:00:00.000000001
            int64 a (TIMESTAMP(MILLIS,false)) | -1 | TIMESTAMP     | 1969-12-31T23:59:59.999
            int64 a (TIMESTAMP(MICROS,true))  | -1 | TIMESTAMP WITH TIME ZONE | 1969-12-31T23:59:59.999999Z
            int64 a (TIMESTAMP(NANOS,false))  | -1 | TIMESTAMP     | 1969-12-31T23:59:59.999999999
            binary a (ENUM)                 | 6869 | VARCHAR       | hi
            binary a (JSON)                 | 5b5d | VARCHAR       | []
            binary a (BSON)                 | 0500 | VARBINARY     | 0500
            binary a                        | 6869 | VARBINARY     | 6869
            fixed_len_byte_array(16) a (UUID) | 00112233445566778899aabbccddeeff | VARCHAR | 00112233-4455-6677-8899-aabbccddeeff
            fixed_len_byte_array(12) a (INTERVAL) | 0e00000003000000dc050000 | VARCHAR | P14M3DT1.5S
            fixed_len_byte_array(2) a (FLOAT16) | 00c1 | REAL      | -2.5
            fixed_len_byte_array(2) a (FLOAT16) | 0100 | REAL      | 5.9604645E-8
            fixed_len_byte_array(2) a (FLOAT16) | 007c | REAL      | Infinity
            """)
    void readsEachType(String field, String stored, String type, String value) {
        Table table = single(field, stored);
        assertEquals(List.of("a " + type), TableRows.describe(table));
        assertEquals(value, TableRows.text(table));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            int32 a (INTEGER(8,true))         | 128
            int32 a (DECIMAL(2,0))            | -100
            int32 a (TIME(MILLIS,true))       | 86400001
            int64 a (TIMESTAMP(MILLIS,false)) | 9223372036854776
            binary a (DECIMAL(18,0))          | 010000000000000001
            binary a (DECIMAL(19,0))          | 010000000000000001
            int96 a                           | 0000000000000000ffffff7f
            """)
    void refusesAValueThatItsTypeCannotHold(String field, String stored) {
        assertFails(SqlState.OUT_OF_RANGE, () -> TableRows.read(single(field, stored)), "t.parquet", "column a");
    }

    @ParameterizedTest
    @CsvSource({"TIMESTAMP_MILLIS, 1970-01-01T00:00:01.500Z", "TIMESTAMP_MICROS, 1970-01-01T00:00:00.001500Z"})
    void aConvertedTimestampIsInUtc(ConvertedType type, String value) {
        byte[] file = ParquetJava.file("required int64 a;", row -> row.add(0, 1500L));
        Table table = InMemory.table(
                ParquetJava.withFooter(file, footer -> footer.getSchema().get(1).setConverted_type(type)));
        assertEquals(List.of("a TIMESTAMP WITH TIME ZONE"), TableRows.describe(table));
        assertEquals(value, TableRows.text(table));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            int32 a (DATE)                    | 2147483647           | true
            int32 a (DATE)                    | -2147483647          | true
            int32 a (DATE)                    | -2147483648          | true
            int32 a (DATE)                    | 2147483646           | false
            int32 a (DATE)                    | -2147483646          | false
            int32 a                           | 2147483647           | false
            int64 a (TIMESTAMP(MILLIS,false)) | 9223372036854775807  | true
            int64 a (TIMESTAMP(MILLIS,true))  | -9223372036854775807 | true
            int64 a (TIMESTAMP(MICROS,true))  | 9223372036854775807  | true
            int64 a (TIMESTAMP(NANOS,false))  | -9223372036854775807 | true
            int64 a (TIMESTAMP(NANOS,false))  | 9223372036854775806  | false
            int64 a (TIMESTAMP(MICROS,false)) | 2147483647           | false
            int64 a                           | 9223372036854775807  | false
            """)
    void warnsOfTheMarkersForInfinity(String field, String stored, boolean warns) {
        Table nested = InMemory.table(ParquetJava.file("repeated " + field + ";", row -> add(row, field, stored)));
        for (Table table : List.of(single(field, stored), nested)) {
            assertEquals(1, TableRows.read(table).size());
            assertEquals(warns ? 1 : 0, table.warnings().size());
            assertTrue(table.warnings().stream().allMatch(text -> text.matches("t.parquet, column a: .*infinity.*")));
        }
    }

    @Test
    void warnsWhenAnInt96HasNanoseconds() {
        Table whole = int96(1_000);
        assertEquals("1970-01-02T00:00:00.000001", TableRows.text(whole));
        assertEquals(List.of(), whole.warnings());
        Table fine = int96(1_999);
        assertEquals("1970-01-02T00:00:00.000001", TableRows.text(fine));
        assertTrue(fine.warnings().get(0).startsWith("t.parquet, column a: INT96"));
    }

    private static Table int96(long nanos) {
        ByteBuffer stored = ByteBuffer.allocate(12)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(nanos)
                .putInt(2_440_589);
        return single("int96 a", HexFormat.of().formatHex(stored.array()));
    }

    @Test
    void namesDifferInMoreThanCase() {
        Table table = InMemory.table(ParquetJava.file("optional int32 a; optional int32 A; optional int32 a_1;"));
        assertEquals(List.of("a INTEGER", "A_2 INTEGER", "a_1 INTEGER"), TableRows.describe(table));
        assertEquals("", TableRows.text(table));
    }
}
