package dev.leastwise.driver.filesystem;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import java.io.File;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Turns the text of a location into a path, and a path into text, whatever the JVM's locale. */
public final class Locations {
    /** What the JVM puts for bytes that its locale cannot decode. */
    private static final char UNDECODED = '\uFFFD';

    private Locations() {}

    /** Returns the scheme of a URI in lower case, or "" for a path. One letter before a colon is a drive. */
    static String scheme(String location) {
        int colon = location.indexOf(':');
        String scheme = Names.fold(location.substring(0, Math.max(0, colon)));
        boolean isUri = scheme.equals("file") || (colon > 1 && location.startsWith("/", colon + 1));
        for (int i = 0; isUri && i < scheme.length(); i++) {
            char next = scheme.charAt(i);
            isUri = (next >= 'a' && next <= 'z') || (i > 0 && "0123456789+-.".indexOf(next) >= 0);
        }
        return isUri ? scheme : "";
    }

    /** Returns the absolute path that a path or a {@code file:} URI names. */
    static Path localPath(String location) {
        if (location.isBlank()) {
            throw new Failure(
                    SqlState.CANNOT_CONNECT, "The URL names no folder. Write it as jdbc:leastwise:/path/to/folder.");
        }
        String text = scheme(location).isEmpty() ? location : pathOfUri(location);
        if (text.equals("~") || text.startsWith("~/") || text.startsWith("~\\")) {
            text = System.getProperty("user.home") + text.substring(1);
        }
        try {
            return Path.of(text).toAbsolutePath();
        } catch (InvalidPathException e) {
            if (text.indexOf(UNDECODED) >= 0) {
                throw cannotOpen(
                        location, "the JVM's locale has garbled its letters. Start Java with LC_ALL=C.UTF-8", e);
            }
            if (File.separatorChar != '/' || text.indexOf('\0') >= 0) {
                throw cannotOpen(location, "it is not a valid path", e);
            }
            return utf8Path(text);
        }
    }

    private static String pathOfUri(String uri) {
        String path = uri.substring("file:".length());
        if (path.startsWith("//localhost/")) {
            path = path.substring("//localhost".length());
        } else if (path.startsWith("///")) {
            path = path.substring("//".length());
        } else if (path.startsWith("//") && File.separatorChar == '/') {
            throw cannotOpen(uri, "it names a host. Write a local folder as file:///path/to/folder", null);
        }
        boolean drive = File.separatorChar != '/' && path.startsWith("/") && path.startsWith(":", 2);
        return percentDecode(drive ? path.substring(1) : path);
    }

    /** Under a POSIX locale, a URI is the only way to give the JVM the bytes of a name that is not ASCII. */
    private static Path utf8Path(String text) {
        StringBuilder uri = new StringBuilder("file://");
        if (!text.startsWith("/")) {
            uri.append(Path.of("").toAbsolutePath().toUri().getRawPath());
        }
        for (byte next : text.getBytes(StandardCharsets.UTF_8)) {
            uri.append(next == '/' ? "/" : "%" + HexFormat.of().toHexDigits(next));
        }
        return Path.of(URI.create(uri.toString().replaceAll("(?<=[^:/])/+", "/")));
    }

    /** Returns a path as text. Bytes that the locale cannot decode are taken as UTF-8. */
    static String text(Path absolute) {
        String text = absolute.toString();
        return text.indexOf(UNDECODED) < 0
                ? text
                : withoutSlash(absolute.toUri().getPath());
    }

    static String lastPart(Path absolute) {
        String text = text(absolute);
        return text.substring(Math.max(text.lastIndexOf('/'), text.lastIndexOf(File.separatorChar)) + 1);
    }

    private static String withoutSlash(String path) {
        return path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }

    /** Decodes each %XX as a byte of UTF-8. Any other % or + stays as it is. */
    public static String percentDecode(String text) {
        if (text.indexOf('%') < 0) {
            return text;
        }
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        int size = 0;
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] == '%'
                    && i + 2 < bytes.length
                    && HexFormat.isHexDigit(bytes[i + 1])
                    && HexFormat.isHexDigit(bytes[i + 2])) {
                bytes[size++] =
                        (byte) (HexFormat.fromHexDigit(bytes[i + 1]) << 4 | HexFormat.fromHexDigit(bytes[i + 2]));
                i += 2;
            } else {
                bytes[size++] = bytes[i];
            }
        }
        return new String(bytes, 0, size, StandardCharsets.UTF_8);
    }

    static Failure cannotOpen(String location, String reason, @Nullable Throwable cause) {
        return new Failure(SqlState.CANNOT_CONNECT, "Cannot open " + location + ": " + reason + ".", cause);
    }
}
