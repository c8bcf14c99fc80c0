package dev.leastwise.driver.endtoend.wide;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Lets one draft hold two wordings of a query. DuckDB gets literals for parameters, and expressions that cannot fail for
 * those that fail on excluded rows, since it too would often evaluate them there.
 */
final class Wording {
    private static final Pattern CHOICE = Pattern.compile("«(.*?)¦(.*?)»");
    private static final Pattern PARAMETER = Pattern.compile("\\?(\\d+)");

    private final List<Object> values = new ArrayList<>();

    static String either(String ours, String reference) {
        return "«" + ours + "¦" + reference + "»";
    }

    /** The mark is numbered, since a piece of a draft may be repeated or dropped. */
    String parameter(Object value, String literal) {
        values.add(value);
        return either("?" + (values.size() - 1), literal);
    }

    Generated finish(String draft, boolean ordered) {
        Matcher marks = PARAMETER.matcher(CHOICE.matcher(draft).replaceAll("$1"));
        List<Object> parameters = marks.results()
                .map(mark -> values.get(Integer.parseInt(mark.group(1))))
                .toList();
        return new Generated(
                marks.replaceAll("?"), parameters, CHOICE.matcher(draft).replaceAll("$2"), ordered);
    }
}
