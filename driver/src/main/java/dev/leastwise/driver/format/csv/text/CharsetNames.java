package dev.leastwise.driver.format.csv.text;

import dev.leastwise.driver.common.Names;
import java.nio.charset.Charset;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds a charset by the name that Windows, Python, R or a database has for it. */
public final class CharsetNames {
    /** By names in lower case, with letters and digits alone. Java takes some of these for IBM's variants. */
    private static final Map<String, String> USUAL = Map.ofEntries(
            Map.entry("utf8sig", "UTF-8"),
            Map.entry("utf8bom", "UTF-8"),
            Map.entry("utf8mb3", "UTF-8"),
            Map.entry("utf8mb4", "UTF-8"),
            Map.entry("al32utf8", "UTF-8"),
            Map.entry("ucs2", "UTF-16"),
            Map.entry("ucs2le", "UTF-16LE"),
            Map.entry("ucs2be", "UTF-16BE"),
            Map.entry("ansi", "windows-1252"),
            Map.entry("mac", "x-MacRoman"),
            Map.entry("macintosh", "x-MacRoman"),
            Map.entry("ujis", "EUC-JP"),
            Map.entry("sjiswin", "windows-31j"),
            Map.entry("uhc", "x-windows-949"),
            Map.entry("cp874", "x-windows-874"),
            Map.entry("cp932", "windows-31j"),
            Map.entry("cp949", "x-windows-949"),
            Map.entry("cp950", "x-windows-950"),
            Map.entry("cp1200", "UTF-16LE"),
            Map.entry("cp1201", "UTF-16BE"),
            Map.entry("cp10000", "x-MacRoman"),
            Map.entry("cp28591", "ISO-8859-1"),
            Map.entry("cp65001", "UTF-8"));

    /** What Windows writes when it is asked for a charset, which has more characters. */
    private static final Map<String, String> WIDER =
            Map.of("Shift_JIS", "cp932", "EUC-KR", "cp949", "Big5", "cp950", "GB2312", "GB18030", "GBK", "GB18030");

    private CharsetNames() {}

    /** Returns null if there is no such charset. */
    public static @Nullable Charset find(String name) {
        String plain = plain(name).replaceFirst("^(?:windows|win|ms|dos|oem|codepage)?(\\d{3,5})$", "cp$1");
        try {
            return Charset.forName(USUAL.getOrDefault(plain, name));
        } catch (IllegalArgumentException spelledOtherwise) {
            for (Charset charset : Charset.availableCharsets().values()) {
                if (plain(charset.name()).equals(plain)
                        || charset.aliases().stream()
                                .anyMatch(alias -> plain(alias).equals(plain))) {
                    return charset;
                }
            }
            return null;
        }
    }

    /** Returns the end of a sentence that suggests a charset for text that is not valid in this one. */
    static String suggestion(Charset charset) {
        String wider = WIDER.get(charset.name());
        return wider == null ? "." : ", such as " + wider + ".";
    }

    private static String plain(String name) {
        return Names.fold(name).replaceAll("[^a-z0-9]", "");
    }
}
