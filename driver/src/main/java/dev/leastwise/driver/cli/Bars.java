package dev.leastwise.driver.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Draws numbers of any size as bars on one scale. Negative ones grow to the left of an axis. */
final class Bars {
    private static final int WIDTH = 40;
    private static final String FULL = "█";
    private static final List<String> EIGHTHS = List.of("", "▏", "▎", "▍", "▌", "▋", "▊", "▉");

    private final List<BigDecimal> values = new ArrayList<>();
    private BigDecimal lowest = BigDecimal.ZERO;
    private BigDecimal highest = BigDecimal.ZERO;

    /** Adds a row. NULL, NaN and the infinities get no bar. */
    void add(@Nullable String number) {
        BigDecimal value = number != null && TextRows.isFinite(number) ? new BigDecimal(number) : BigDecimal.ZERO;
        values.add(value);
        lowest = lowest.min(value);
        highest = highest.max(value);
    }

    List<String> draw() {
        int left = cells(lowest);
        List<String> bars = new ArrayList<>();
        for (BigDecimal value : values) {
            int negative = value.signum() < 0 ? cells(value) : 0;
            int positive = value.signum() > 0 ? length(value, EIGHTHS.size()) : 0;
            bars.add(String.join(
                    "",
                    " ".repeat(left - negative),
                    FULL.repeat(negative),
                    left > 0 ? "│" : "",
                    FULL.repeat(positive / EIGHTHS.size()),
                    EIGHTHS.get(positive % EIGHTHS.size())));
        }
        return bars;
    }

    private int cells(BigDecimal value) {
        return length(value, 1);
    }

    /** Returns the length of a bar in parts of a cell; only zero has none. */
    private int length(BigDecimal value, int partsPerCell) {
        if (value.signum() == 0) {
            return 0;
        }
        double share = value.abs()
                .divide(highest.subtract(lowest), MathContext.DECIMAL64)
                .doubleValue();
        return (int) Math.max(1, Math.round(share * WIDTH * partsPerCell));
    }
}
