package dev.leastwise.driver.format.parquet;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.driver.format.TableRows;
import java.util.List;
import java.util.function.Consumer;
import org.apache.parquet.example.data.Group;
import org.junit.jupiter.api.Test;

class NestedColumnsTest {
    private static String json(String field, Consumer<Group> row) {
        return TableRows.text(InMemory.table(ParquetJava.file(field, row, empty -> {})));
    }

    private static String list(String repeated, Consumer<Group> items) {
        return json("optional group a (LIST) {" + repeated + "}", row -> items.accept(row.addGroup(0)));
    }

    @Test
    void aBareRepeatedFieldIsAListThatIsNeverNull() {
        assertEquals(
                "[1,2]; []", json("repeated int32 a;", row -> row.append("a", 1).append("a", 2)));
        assertEquals("[{\"x\":[1]},{\"x\":[]}]; []", json("repeated group a { repeated int32 x; }", row -> {
            row.addGroup(0).add(0, 1);
            row.addGroup(0);
        }));
    }

    @Test
    void readsEverySpellingOfAList() {
        Consumer<Group> wrapped = list -> list.addGroup(0).add(0, 1);
        assertEquals("[1]; null", list("repeated int32 element;", list -> list.add(0, 1)));
        assertEquals("[]; null", list("repeated int32 element;", list -> {}));
        assertEquals("[1]; null", list("repeated group bag { optional int32 item; }", wrapped));
        assertEquals("[{\"x\":1}]; null", list("repeated group array { required int32 x; }", wrapped));
        assertEquals("[{\"x\":1}]; null", list("repeated group a_tuple { required int32 x; }", wrapped));
        assertEquals(
                "[{\"x\":1,\"y\":null}]; null",
                list("repeated group element { required int32 x; optional int32 y; }", wrapped));
        assertEquals("[[1]]; null", list("repeated group array (LIST) { repeated int32 array; }", wrapped));
    }

    @Test
    void readsEverySpellingOfAMap() {
        Consumer<Group> entries = row -> {
            Group map = row.addGroup(0);
            map.addGroup(0).append("key", 1).append("value", true);
            map.addGroup(0).append("key", 2);
        };
        String pair = "{ required int32 key; optional boolean value; }";
        for (String field : List.of(
                "optional group a (MAP) { repeated group key_value " + pair + " }",
                "optional group a (MAP) { repeated group map (MAP_KEY_VALUE) " + pair + " }",
                "optional group a (MAP_KEY_VALUE) { repeated group map " + pair + " }")) {
            assertEquals("{\"1\":true,\"2\":null}; null", json(field, entries));
        }
    }

    @Test
    void valuesAreExactAndEscaped() {
        String struct = """
                optional group a { required int64 u (INTEGER(64,false)); required int64 d (DECIMAL(18,10));
                  required double nan; required float f; required int32 day (DATE); required binary s (STRING); }""";
        assertEquals(
                "{\"u\":18446744073709551615,\"d\":0.0000000010,\"nan\":\"nan\",\"f\":0.1,\"day\":\"1970-01-02\","
                        + "\"s\":\"\\\"\\\\\\n\\u0001😀\"}; null",
                json(
                        struct,
                        row -> row.addGroup(0)
                                .append("u", -1L)
                                .append("d", 10L)
                                .append("nan", Double.NaN)
                                .append("f", 0.1f)
                                .append("day", 1)
                                .append("s", "\"\\\n\u0001😀")));
    }
}
