package dev.leastwise.driver.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
    private final ByteArrayOutputStream shown = new ByteArrayOutputStream();
    private long millis;

    @Test
    void appearsAfterAWhileAndLeavesNoTrace() {
        ProgressLine line = line(true);
        line.report("quick", 1, 2);
        millis = 600;
        line.report("a\u001B", 1, 4);
        millis = 610;
        line.report("too soon", 2, 4);
        line.erase();
        line.erase();

        assertEquals(
                "\ra\\u001b █████░░░░░░░░░░░░░░░ 25%\r" + " ".repeat(32) + "\r",
                shown.toString(StandardCharsets.UTF_8));
    }

    @Test
    void staysOutOfFilesAndPipes() {
        ProgressLine line = line(false);
        millis = 600;
        line.report("slow", 1, 4);
        line.erase();

        assertEquals(0, shown.size());
    }

    private ProgressLine line(boolean terminal) {
        return new ProgressLine(
                new PrintStream(shown, true, StandardCharsets.UTF_8), terminal, () -> millis * 1_000_000);
    }
}
