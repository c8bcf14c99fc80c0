package dev.leastwise.driver.column;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.type.SqlType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ValuesTest {
    @Test
    void doublesPrintAsInDuckDb() throws SQLException {
        String doubles = "select (hash(range) / 3 - 3e18) * pow(10, range % 60 - 45) from range(2000)";
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duck.createStatement();
                ResultSet rows = statement.executeQuery("select x, x::varchar from (" + doubles + ") v(x)")) {
            while (rows.next()) {
                assertEquals(rows.getString(2), Values.toText(SqlType.DOUBLE, rows.getDouble(1)));
            }
        }
    }

    @Test
    void digitsAreTheFewestThatReadBackAndTheNearestSuch() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < Integer.getInteger("rounds", 3000); i++) {
            double value = random.nextDouble() * Math.pow(10, random.nextInt(-9, 20));
            double brief = Double.parseDouble(random.nextInt(1, 99_999) + "e" + random.nextInt(-12, 20));
            checkDigits(SqlType.DOUBLE, value);
            checkDigits(SqlType.DOUBLE, brief);
            checkDigits(SqlType.DOUBLE, (float) value);
            checkDigits(SqlType.REAL, (float) value);
        }
    }

    @Test
    void powersOfTwoReadBack() {
        for (double value = Double.MIN_VALUE; value < Double.POSITIVE_INFINITY; value *= 2) {
            assertEquals(value, Double.parseDouble(Values.toText(SqlType.DOUBLE, value)));
        }
        assertEquals("5.684341886080802e-14", Values.toText(SqlType.DOUBLE, 0x1p-44));
    }

    private static void checkDigits(SqlType type, double value) {
        for (int digits = 1; ; digits++) {
            BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits, RoundingMode.HALF_EVEN));
            String text = rounded.toString();
            if (value == (type.equals(SqlType.REAL) ? Float.parseFloat(text) : Double.parseDouble(text))) {
                assertEquals(0, rounded.compareTo(new BigDecimal(Values.toText(type, value))), text);
                return;
            }
        }
    }

    @Test
    void orderKeysAgreeWithCompare() {
        double[] ascending = {
            Double.NEGATIVE_INFINITY, -1, -Double.MIN_VALUE, 0, 1, Double.POSITIVE_INFINITY, Double.NaN
        };
        for (int i = 1; i < ascending.length; i++) {
            assertTrue(Values.compare(ascending[i - 1], ascending[i]) < 0);
            assertTrue(Values.orderKey(ascending[i - 1]) < Values.orderKey(ascending[i]));
            assertEquals(ascending[i], Values.fromOrderKey(Values.orderKey(ascending[i])));
        }
        assertEquals(0, Values.compare(-0.0, 0.0));
        assertEquals(Values.orderKey(0.0), Values.orderKey(-0.0));
        assertEquals(Values.orderKey(Double.NaN), Values.orderKey(Double.longBitsToDouble(-1)));
    }

    @Test
    void timestampsBeforeTheEpochKeepTheirFraction() {
        LocalDateTime time = LocalDateTime.parse("1969-12-31T23:59:59.999999999");
        assertEquals(time.atOffset(ZoneOffset.UTC), Values.toJava(SqlType.TIMESTAMP_TZ_NANOS, -1L));
        assertEquals("1969-12-31 23:59:59.999999", Values.toText(SqlType.TIMESTAMP, -1L));
    }
}
