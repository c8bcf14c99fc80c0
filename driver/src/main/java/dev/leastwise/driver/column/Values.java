package dev.leastwise.driver.column;

/** Converts, compares and prints values in stored form (see {@link Cell#stored}). */
public final class Values {
    private Values() {}

    /**
     * Returns the Java value: Boolean, Integer (up to INTEGER), Long, BigDecimal, Float, Double, String, byte[],
     * LocalDate, LocalTime, LocalDateTime or OffsetDateTime in UTC.
     */
    public static Object toJava(SqlType type, Object stored) {
        throw new UnsupportedOperationException();
    }

    /** Returns the text that {@code CAST(value AS VARCHAR)} gives. */
    public static String toText(SqlType type, Object stored) {
        throw new UnsupportedOperationException();
    }

    /** Orders two values of one type: text by code point, NaN above every number, and the two zeros as equal. */
    public static int compare(Object left, Object right) {
        throw new UnsupportedOperationException();
    }
}
