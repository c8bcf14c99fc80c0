package dev.leastwise.driver.session;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.SqlState;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The syntax of {@code jdbc:leastwise:<location>[?key=value&...]}.
 *
 * <p>The location is taken as written, so spaces, percent signs and backslashes need no escaping. Only values are
 * percent-decoded.
 *
 * @param options by their keys as written
 */
public record ConnectionUrl(String location, Map<String, String> options) {
    public static final String PREFIX = "jdbc:leastwise:";

    /** A question mark that no key follows belongs to the location, as in {@code \\?\C:\data} or {@code why?.csv}. */
    private static final Pattern OPTIONS = Pattern.compile("\\?(?=&*(?:[\\w.-]+ *=|[\\w-]+(?:&|$)|$))");

    private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");

    public static boolean accepts(String url) {
        return url.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    /** Splits a URL, without judging its location or its keys. */
    public static ConnectionUrl parse(String url) {
        if (!accepts(url)) {
            throw new Failure(SqlState.CANNOT_CONNECT, "The URL must start with " + PREFIX + " and name a folder.");
        }
        String rest = url.substring(PREFIX.length());
        Matcher start = OPTIONS.matcher(rest);
        return start.find()
                ? new ConnectionUrl(rest.substring(0, start.start()), options(rest.substring(start.end())))
                : new ConnectionUrl(rest, Map.of());
    }

    private static Map<String, String> options(String query) {
        Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String pair : query.split("&", -1)) {
            if (pair.isEmpty()) {
                continue;
            }
            int equals = pair.indexOf('=');
            if (equals < 0) {
                throw new Failure(
                        SqlState.CANNOT_CONNECT,
                        "'" + pair + "' in the URL has no value. Write key=value, and %26 for an & inside a value."
                                + " If the ? belongs to a folder's name, end the name with a slash.");
            }
            String key = pair.substring(0, equals).strip();
            if (options.put(key, decode(pair.substring(equals + 1))) != null) {
                throw new Failure(SqlState.CANNOT_CONNECT, "The URL gives " + key + " twice. Remove one.");
            }
        }
        return options;
    }

    /** Unlike URLDecoder, leaves alone a plus sign, and a percent sign that starts no escape. */
    private static String decode(String value) {
        return ESCAPES.matcher(value).replaceAll(run -> {
            byte[] bytes = HexFormat.of().withPrefix("%").parseHex(run.group());
            return Matcher.quoteReplacement(new String(bytes, StandardCharsets.UTF_8));
        });
    }
}
