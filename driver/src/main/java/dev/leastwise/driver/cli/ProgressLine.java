package dev.leastwise.driver.cli;

import dev.leastwise.driver.session.Control;
import java.io.PrintStream;
import java.util.function.LongSupplier;

/** One line on a terminal that shows how a load goes. It appears only after half a second without output. */
final class ProgressLine implements Control.Progress {
    private static final long QUIET_NANOS = 500_000_000;
    private static final long REDRAW_NANOS = 100_000_000;
    private static final int ACTIVITY_WIDTH = 48;
    private static final int BAR_WIDTH = 20;

    private final PrintStream terminal;
    private final boolean enabled;
    private final LongSupplier clock;
    private long dueAt;
    private int drawnWidth;

    ProgressLine(PrintStream terminal, boolean enabled, LongSupplier clock) {
        this.terminal = terminal;
        this.enabled = enabled;
        this.clock = clock;
        this.dueAt = clock.getAsLong() + QUIET_NANOS;
    }

    @Override
    public synchronized void report(String activity, long done, long total) {
        if (!enabled || clock.getAsLong() - dueAt < 0) {
            return;
        }
        String line = TerminalText.fit(activity, ACTIVITY_WIDTH);
        if (total > 0) {
            int percent = (int) Math.min(100, 100.0 * done / total);
            int filled = percent * BAR_WIDTH / 100;
            line += " " + "█".repeat(filled) + "░".repeat(BAR_WIDTH - filled) + " " + percent + "%";
        }
        int width = TerminalText.width(line);
        terminal.print("\r" + line + " ".repeat(Math.max(0, drawnWidth - width)));
        drawnWidth = width;
        dueAt = clock.getAsLong() + REDRAW_NANOS;
    }

    /** Makes room for other output. */
    synchronized void erase() {
        if (drawnWidth > 0) {
            terminal.print("\r" + " ".repeat(drawnWidth) + "\r");
            drawnWidth = 0;
        }
        dueAt = clock.getAsLong() + QUIET_NANOS;
    }
}
