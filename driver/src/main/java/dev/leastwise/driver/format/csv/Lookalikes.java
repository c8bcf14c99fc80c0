package dev.leastwise.driver.format.csv;

import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.format.csv.value.CellForm;
import dev.leastwise.driver.format.csv.value.Spellings;
import dev.leastwise.driver.format.csv.value.TypeEvidence;
import java.util.List;

/** Warns of a column that was read as numbers, but may hold versions or codes. Its spelling and its name both count. */
final class Lookalikes {
    private static final List<String> VERSIONS = List.of("version", "versions", "ver", "semver", "firmware");
    private static final List<String> OUTLINES = List.of(
            "release",
            "revision",
            "rev",
            "build",
            "section",
            "chapter",
            "clause",
            "paragraph",
            "verse",
            "wbs",
            "icd",
            "code",
            "id");
    private static final List<String> CODES =
            List.of("phone", "telephone", "tel", "fax", "ip", "ssn", "zip", "postcode", "code", "sku", "isbn");
    private static final List<String> MEASURES = List.of(
            "price",
            "amount",
            "cost",
            "total",
            "balance",
            "fee",
            "rate",
            "value",
            "score",
            "weight",
            "height",
            "length",
            "temp",
            "temperature");

    private Lookalikes() {}

    /** Returns the warning, or nothing. */
    static String doubt(String name, TypeEvidence evidence, CellForm form) {
        TypeEvidence.Numbers numbers = evidence.numbers(form);
        Spellings spellings = evidence.spellings();
        String cause = null;
        if (spellings.haveExponentCodes() && !numbers.marked) {
            cause = isNamed(name, MEASURES) ? null : "codes: cells like 12E3 were read as numbers with an exponent";
        } else if (numbers.marked && form == CellForm.DECIMAL_POINT && numbers.scale > 1) {
            boolean versions = isNamed(name, VERSIONS)
                    || (spellings.haveTellingZeros() && isNamed(name, OUTLINES))
                    || spellings.haveTwins();
            cause = versions && !isNamed(name, MEASURES)
                    ? "versions: cells like 3.1 and 3.10 were read as one number"
                    : null;
        } else if (numbers.grouped
                && !numbers.marked
                && evidence.allows(CellForm.DECIMAL_COMMA)
                && !evidence.saw(TypeEvidence.OPEN_COMMA)
                && (isNamed(name, VERSIONS) || isNamed(name, CODES))) {
            cause = "codes: its dots or spaces were read as separators of thousands";
        }
        return cause == null
                ? ""
                : "may hold " + cause + ". Set types to VARCHAR to keep the text, or to a number to confirm it.";
    }

    /** Returns whether the last word of a name, as in {@code app_version} and {@code appVersion}, is one of these. */
    private static boolean isNamed(String name, List<String> words) {
        int end = name.length();
        while (end > 0 && !Character.isLetter(name.charAt(end - 1))) {
            end--;
        }
        int start = end;
        while (start > 0
                && Character.isLetter(name.charAt(start - 1))
                && !(start < end
                        && Character.isUpperCase(name.charAt(start))
                        && Character.isLowerCase(name.charAt(start - 1)))) {
            start--;
        }
        String word = Names.fold(name.substring(start, end));
        boolean filler = start > 0 && List.of("no", "nr", "num", "number").contains(word);
        return filler ? isNamed(name.substring(0, start), words) : words.contains(word);
    }
}
