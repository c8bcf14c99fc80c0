package dev.leastwise.driver.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLWarning;
import java.util.HashSet;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The three streams of the process, in UTF-8. A failed write of a result throws UncheckedIOException. */
final class Console {
    private static final int BUFFER_CHARS = 1 << 15;

    // The file types of stat(2).
    private static final int TYPE_MASK = 0xF000;
    private static final int FIFO = 0x1000;
    private static final int CHARACTER_DEVICE = 0x2000;
    private static final int SOCKET = 0xC000;

    private final InputStream input;
    private final OutputStream out;
    private final Device output;
    private final PrintStream err;
    private final ProgressLine progress;
    private final StringBuilder buffer = new StringBuilder();
    private final Set<String> warned = new HashSet<>();

    /** What a stream leads to. */
    enum Device {
        TERMINAL,
        PIPE,
        FILE
    }

    Console(InputStream input, OutputStream out, Device output, OutputStream err, Device errors) {
        this.input = input;
        this.out = out;
        this.output = output;
        this.err = new PrintStream(err, true, StandardCharsets.UTF_8);
        this.progress = new ProgressLine(this.err, errors == Device.TERMINAL, System::nanoTime);
    }

    static Console ofProcess() {
        return new Console(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                deviceOf("/dev/fd/1"),
                new FileOutputStream(FileDescriptor.err),
                deviceOf("/dev/fd/2"));
    }

    /** System.console() is only the fallback, since it sees no terminal once any one stream is redirected. */
    @SuppressWarnings("SystemConsoleNull") // Console.isTerminal() needs Java 22.
    private static Device deviceOf(String descriptor) {
        try {
            return switch ((Integer) Files.getAttribute(Path.of(descriptor), "unix:mode") & TYPE_MASK) {
                case CHARACTER_DEVICE -> Device.TERMINAL;
                case FIFO, SOCKET -> Device.PIPE;
                default -> Device.FILE;
            };
        } catch (IOException | UnsupportedOperationException e) {
            return System.console() == null ? Device.FILE : Device.TERMINAL;
        }
    }

    InputStream input() {
        return input;
    }

    Device output() {
        return output;
    }

    ProgressLine progress() {
        return progress;
    }

    void print(String text) {
        buffer.append(text);
    }

    /** Prints one ASCII character. Output is written out here, where no character can be cut in two. */
    void print(char ascii) {
        buffer.append(ascii);
        if (buffer.length() >= BUFFER_CHARS) {
            flush();
        }
    }

    void flush() {
        byte[] bytes = buffer.toString().getBytes(StandardCharsets.UTF_8);
        buffer.setLength(0);
        progress.erase();
        try {
            out.write(bytes);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write the result: " + e.getMessage() + ".", e);
        }
    }

    /** Prints a message on standard error. Its later lines are indented, so none can pose as a message. */
    void report(String severity, @Nullable String message) {
        StringJoiner lines = new StringJoiner("\n  ", severity + ": ", "\n");
        for (String line : String.valueOf(message).split("\n", 0)) {
            lines.add(TerminalText.escape(line));
        }
        progress.erase();
        err.print(lines);
    }

    /** Reports each warning of a chain that has not been reported yet. */
    void warn(@Nullable SQLWarning first) {
        for (SQLWarning warning = first; warning != null; warning = warning.getNextWarning()) {
            if (warned.add(warning.getMessage())) {
                report("warning", warning.getMessage());
            }
        }
    }
}
