package dev.leastwise.driver.common;

import java.util.List;
import java.util.Locale;

/** Writes amounts of memory for people. */
public final class ByteSize {
    private static final List<String> UNITS = List.of("KiB", "MiB", "GiB", "TiB", "PiB", "EiB");

    private ByteSize() {}

    public static String format(double bytes) {
        double amount = bytes / 1024;
        int unit = 0;
        while (amount >= 1024 && unit < UNITS.size() - 1) {
            amount /= 1024;
            unit++;
        }
        return String.format(Locale.ROOT, "%.1f %s", amount, UNITS.get(unit));
    }
}
