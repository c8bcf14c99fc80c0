package dev.leastwise.driver.format.parquet;

import static dev.leastwise.driver.format.TableRows.assertFails;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.variant.Variant;
import org.apache.parquet.variant.VariantArrayBuilder;
import org.apache.parquet.variant.VariantBuilder;
import org.apache.parquet.variant.VariantObjectBuilder;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Reads what parquet-variant builds, whole and in shreds. */
public class VariantTest {
    private static final String FIELDS = "{ required binary metadata; optional binary value; }";
    private static final String WHOLE = "optional group v (VARIANT(1)) " + FIELDS;
    private static final String SHREDDED = """
            optional group v (VARIANT(1)) { optional binary value; required binary metadata;
              optional group typed_value {
                required group tags { optional binary value;
                  optional group typed_value (LIST) { repeated group list {
                    required group element { optional binary value; optional binary typed_value (STRING); } } } }
                required group at { optional binary value; optional int32 typed_value (DATE); } } }""";

    private static Variant build(Consumer<VariantBuilder> value) {
        VariantBuilder builder = new VariantBuilder();
        value.accept(builder);
        return builder.build();
    }

    private static Variant object(String key, Consumer<VariantBuilder> value) {
        return build(builder -> {
            VariantObjectBuilder object = builder.startObject();
            object.appendKey(key);
            value.accept(object);
            builder.endObject();
        });
    }

    private static void array(VariantBuilder builder, Consumer<VariantBuilder> items) {
        VariantArrayBuilder array = builder.startArray();
        items.accept(array);
        builder.endArray();
    }

    private static Binary bytes(Variant variant) {
        return Binary.fromConstantByteBuffer(variant.getValueBuffer());
    }

    private static Binary hex(String digits) {
        return Binary.fromConstantByteArray(HexFormat.of().parseHex(digits));
    }

    private static Group put(Group group, Variant variant) {
        return group.append("metadata", Binary.fromConstantByteBuffer(variant.getMetadataBuffer()))
                .append("value", bytes(variant));
    }

    /** Starts a shredded object, with {@code others} for its other members. */
    private static Group shredded(Group row, @Nullable Variant others) {
        Group variant = row.addGroup(0);
        Group typed = (others == null ? variant.append("metadata", hex("010000")) : put(variant, others))
                .addGroup("typed_value");
        typed.addGroup("tags");
        typed.addGroup("at");
        return typed;
    }

    /** Returns a file with a row for each way in which an object can be shredded. */
    public static byte[] events() {
        Variant extra = object("extra", value -> array(value, items -> items.appendBoolean(true)));
        return ParquetJava.file(
                SHREDDED,
                row -> {
                    Group typed = shredded(row, extra);
                    typed.getGroup("at", 0).append("typed_value", 1);
                    Group tags = typed.getGroup("tags", 0).addGroup("typed_value");
                    tags.addGroup(0).addGroup(0).append("typed_value", "a");
                    tags.addGroup(0).addGroup(0).append("value", bytes(build(value -> value.appendInt(7))));
                    tags.addGroup(0).addGroup(0);
                },
                row -> shredded(row, null),
                row -> shredded(row, null).getGroup("at", 0).append("value", hex("00")),
                row -> shredded(row, null).getGroup("tags", 0).addGroup("typed_value"),
                row -> put(row.addGroup(0), build(value -> value.appendString("no object"))),
                row -> row.addGroup(0).append("metadata", hex("010000")),
                row -> {});
    }

    private static Table whole(String metadata, String value) {
        return InMemory.table(ParquetJava.file(
                WHOLE, row -> row.addGroup(0).append("metadata", hex(metadata)).append("value", hex(value))));
    }

    @Test
    void putsShredsBackTogether() {
        assertEquals(
                "{\"at\":\"1970-01-02\",\"extra\":[true],\"tags\":[\"a\",7,null]}; {}; {\"at\":null}; {\"tags\":[]};"
                        + " \"no object\"; null; null",
                TableRows.text(InMemory.table(events())));
        List<List<Object>> rows = TableRows.read(InMemory.table(events()));
        assertEquals(
                Arrays.asList("null", null),
                Arrays.asList(rows.get(5).get(0), rows.get(6).get(0)));
    }

    @Test
    void writesEveryTypeAsANestedColumnWould() {
        Variant all = build(builder -> array(builder, items -> {
            items.appendNull();
            items.appendByte((byte) -1);
            items.appendShort((short) 300);
            items.appendLong(Long.MIN_VALUE);
            items.appendDecimal(new BigDecimal("1.50"));
            items.appendDecimal(new BigDecimal("-12345678901234567890.1"));
            items.appendFloat(0.1f);
            items.appendDouble(Double.NaN);
            items.appendString("\"é" + "x".repeat(70));
            items.appendBinary(ByteBuffer.wrap(new byte[] {'a', 0}));
            items.appendUUID(new UUID(1, 2));
            items.appendDate(-1);
            items.appendTime(1);
            items.appendTimestampNtz(1);
            items.appendTimestampTz(1);
            items.appendTimestampNanosNtz(1);
            items.appendTimestampNanosTz(1);
        }));
        assertEquals(
                "[null,-1,300,-9223372036854775808,1.50,-12345678901234567890.1,0.1,\"nan\",\"\\\"é" + "x".repeat(70)
                        + "\",\"a\\\\x00\",\"00000000-0000-0001-0000-000000000002\",\"1969-12-31\",\"00:00:00.000001\","
                        + "\"1970-01-01 00:00:00.000001\",\"1970-01-01 00:00:00.000001+00\","
                        + "\"1970-01-01 00:00:00.000000001\",\"1970-01-01 00:00:00.000000001+00\"]",
                TableRows.text(InMemory.table(ParquetJava.file(WHOLE, row -> put(row.addGroup(0), all)))));
    }

    @Test
    void aVariantMayStandWithinOtherColumns() {
        byte[] file = ParquetJava.file("required group s { repeated group v (VARIANT(1)) " + FIELDS + " }", row -> {
            Group struct = row.addGroup(0);
            put(struct.addGroup(0), object("a", value -> value.appendInt(1)));
            put(struct.addGroup(0), object("b", value -> value.appendInt(2)));
        });
        assertEquals("{\"v\":[{\"a\":1},{\"b\":2}]}", TableRows.text(InMemory.table(file)));
    }

    @Test
    void onlySparksSchemaMakesAVariantOfAGroupWithoutALogicalType() {
        byte[] file = ParquetJava.file(
                "optional group v " + FIELDS, row -> put(row.addGroup(0), build(value -> value.appendInt(1))));
        assertTrue(TableRows.text(InMemory.table(file)).startsWith("{\"metadata\":"));
        KeyValue schema = new KeyValue("org.apache.spark.sql.parquet.row.metadata")
                .setValue("{\"type\":\"struct\",\"fields\":[{\"name\":\"v\",\"type\":\"variant\"}]}");
        assertEquals(
                "1",
                TableRows.text(InMemory.table(
                        ParquetJava.withFooter(file, footer -> footer.addToKey_value_metadata(schema)))));
    }

    @Test
    void warnsOfAnInfiniteDate() {
        Table table = whole("010000", "2cffffff7f");
        assertEquals("\"5881580-07-11\"", TableRows.text(table));
        assertTrue(table.warnings().get(0).contains("infinity"));
    }

    @Test
    void refusesWhatItCannotBeSureOf() {
        assertFails(SqlState.UNREADABLE_FILE, () -> TableRows.read(whole("020000", "00")), "column v", "not supported");
        assertFails(SqlState.UNREADABLE_FILE, () -> TableRows.read(whole("010000", "fc")), "not supported");
        assertFails(SqlState.UNREADABLE_FILE, () -> TableRows.read(whole("010000", "40ffffff7f")), "corrupt");
        assertFails(SqlState.UNREADABLE_FILE, () -> TableRows.read(whole("010000", "13ffffff7f")), "corrupt");
        for (Variant others : List.of(object("at", VariantBuilder::appendNull), build(value -> value.appendInt(1)))) {
            Table table = InMemory.table(ParquetJava.file(SHREDDED, row -> shredded(row, others)));
            assertFails(SqlState.UNREADABLE_FILE, () -> TableRows.read(table), "two values");
        }
        Table deep = whole("010000", "03010000".repeat(50_000) + "00");
        assertFails(SqlState.OUT_OF_RANGE, () -> TableRows.read(deep), "levels deep");
    }
}
