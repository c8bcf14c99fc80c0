package dev.leastwise.jdbc;

import static dev.leastwise.jdbc.Fixtures.assertContains;
import static dev.leastwise.jdbc.Fixtures.assertState;
import static dev.leastwise.jdbc.Fixtures.value;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.type.Bytes;
import dev.leastwise.driver.type.SqlType;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class GettersTest {
    private static ResultSet text(String text) throws SQLException {
        return value(SqlType.VARCHAR, text);
    }

    @Test
    void givesEachTypeInTheClassThatItsMetadataNames() throws SQLException {
        for (SqlType.Kind kind : SqlType.Kind.values()) {
            SqlType type = new SqlType(
                    kind, kind == SqlType.Kind.DECIMAL ? 9 : 0, kind.name().startsWith("TIMESTAMP") ? 6 : 0);
            Object stored = switch (kind) {
                case VARCHAR -> "1";
                case VARBINARY -> new Bytes(new byte[] {1});
                case REAL, DOUBLE -> 1.0;
                default -> 1L;
            };
            ResultSet rows = value(type, stored);
            if (kind != SqlType.Kind.NULL) {
                assertEquals(
                        rows.getMetaData().getColumnClassName(1),
                        rows.getObject(1).getClass().getName());
                assertFalse(rows.wasNull());
            }
            ResultSet nothing = value(type, null);
            assertEquals(0, nothing.getInt(1) + nothing.getLong(1) + nothing.getDouble(1) + nothing.getByte(1));
            assertTrue(nothing.wasNull());
            assertFalse(nothing.getBoolean(1));
            assertNull(nothing.getString(1));
            assertNull(nothing.getTimestamp(1));
            assertNull(nothing.getObject(1, Integer.class));
            assertNull(nothing.getBinaryStream(1));
        }
    }

    @Test
    void neverWrapsANumber() throws SQLException {
        assertEquals(-128, value(SqlType.BIGINT, -128L).getByte(1));
        assertState("22003", () -> value(SqlType.BIGINT, 128L).getByte(1));
        assertState("22003", () -> value(SqlType.BIGINT, 32_768L).getShort(1));
        assertContains(
                "Column v: 2147483648",
                assertState("22003", () -> value(SqlType.BIGINT, 1L << 31).getInt(1))
                        .getMessage());
        assertState("22003", () -> value(SqlType.BIGINT, 1L << 31).getObject(1, Integer.class));
        assertEquals(Long.MIN_VALUE, value(SqlType.DOUBLE, -0x1p63).getLong(1));
        assertState("22003", () -> value(SqlType.DOUBLE, 0x1p63).getLong(1));
        assertState("22018", () -> value(SqlType.DOUBLE, Double.NaN).getLong(1));
        assertState(
                "22018", () -> value(SqlType.DOUBLE, Double.POSITIVE_INFINITY).getBigDecimal(1));
        assertState("22003", () -> value(SqlType.DOUBLE, 1e39).getFloat(1));
        assertState(
                "22003",
                () -> value(SqlType.decimal(38, 0), new BigDecimal("9223372036854775808"))
                        .getLong(1));
        assertState("22003", () -> text("1e400").getDouble(1));
        assertState("22003", () -> text("1e999999999").getLong(1));
    }

    @Test
    void convertsNumbers() throws SQLException {
        assertEquals(-2, value(SqlType.DOUBLE, -2.9).getInt(1));
        assertEquals(new BigDecimal("0.1"), value(SqlType.DOUBLE, 0.1).getBigDecimal(1));
        assertEquals(new BigDecimal("0.1"), value(SqlType.REAL, (double) 0.1f).getBigDecimal(1));
        assertEquals(BigInteger.TWO.pow(70), value(SqlType.DOUBLE, 0x1p70).getObject(1, BigInteger.class));
        assertEquals(1, value(SqlType.BOOLEAN, 1L).getInt(1));
        assertTrue(value(SqlType.DOUBLE, 0.5).getBoolean(1));
        assertEquals(7, value(SqlType.BIGINT, 7L).getObject(1, int.class));
        assertEquals(7L, value(SqlType.BIGINT, 7L).getObject(1, Number.class));
        assertState("22018", () -> value(SqlType.BIGINT, 7L).getDate(1));
        assertState("22018", () -> value(SqlType.DATE, 7L).getLong(1));
        assertState("22018", () -> value(SqlType.BIGINT, 7L).getObject(1, List.class));
    }

    @Test
    void readsDecimalsAsBigDecimalWould() throws SQLException {
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            long unscaled = random.nextLong() >> (4 + random.nextInt(60));
            int scale = random.nextInt(19);
            BigDecimal expected = BigDecimal.valueOf(unscaled, scale);
            ResultSet rows = value(SqlType.decimal(18, scale), unscaled);
            assertEquals(expected, rows.getBigDecimal(1));
            assertEquals(Double.parseDouble(expected.toString()), rows.getDouble(1));
            assertEquals(expected.longValue(), rows.getLong(1));
        }
    }

    @Test
    void convertsText() throws Exception {
        assertEquals(42, text(" 42 ").getInt(1));
        assertEquals(Double.NEGATIVE_INFINITY, text("-inf").getDouble(1));
        assertTrue(text("TRUE").getBoolean(1));
        assertState("22018", () -> text("maybe").getBoolean(1));
        assertState("22018", () -> text("1d").getDouble(1));
        assertEquals(new UUID(1, 2), text(new UUID(1, 2).toString()).getObject(1, UUID.class));
        assertEquals("/data", text("file:/data").getURL(1).getPath());
        assertEquals(LocalDate.of(2024, 2, 29), text("2024-02-29").getObject(1, LocalDate.class));
        assertEquals(LocalTime.of(1, 2, 3), text("01:02:03").getObject(1, LocalTime.class));
        assertEquals(
                LocalDateTime.of(2024, 2, 29, 1, 2), text("2024-02-29 01:02").getObject(1, LocalDateTime.class));
        for (String offset : List.of("+02", "+02:00")) {
            assertEquals(
                    Instant.parse("2024-02-29T01:02:03.5Z"),
                    text("2024-02-29 03:02:03.5" + offset).getObject(1, Instant.class));
        }
        assertState("22007", () -> text("2023-02-29").getDate(1));
    }

    @Test
    void streamsTextAndBytes() throws Exception {
        StringWriter characters = new StringWriter();
        text("né").getCharacterStream(1).transferTo(characters);
        assertEquals("né", characters.toString());
        assertEquals("né", text("né").getClob(1).getSubString(1, 2));
        assertArrayEquals(new byte[] {'n', '?'}, text("né").getAsciiStream(1).readAllBytes());

        ResultSet rows = value(SqlType.VARBINARY, new Bytes(new byte[] {1, 2}));
        rows.getBytes(1)[0] = 9;
        assertArrayEquals(new byte[] {1, 2}, rows.getBinaryStream(1).readAllBytes());
        assertArrayEquals(new byte[] {1, 2}, rows.getBlob(1).getBytes(1, 2));
    }

    @Test
    void namesABadColumn() throws SQLException {
        ResultSet rows = text("x");
        assertEquals("x", rows.getString("V"));
        assertState("07009", () -> rows.getString(0));
        assertState("07009", () -> rows.getString(2));
        assertContains(
                "Did you mean v?",
                assertState("42S22", () -> rows.getString("vv")).getMessage());
        assertFalse(rows.next());
        assertState("24000", () -> rows.getString(1));
    }
}
