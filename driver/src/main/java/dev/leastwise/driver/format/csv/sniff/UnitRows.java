package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.common.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Finds the rows of units or dashes between a header and its data. */
final class UnitRows {
    private static final List<String> LABELS = List.of("unit", "units", "einheit", "unité", "unidad", "uom");

    /** A class of its own, so that the patterns are compiled only for a file that may have such rows. */
    private static final class Known {
        private static final String UNIT = "(?:[kmcdhnµμug]?(?:m|g|s|l|pa|w|wh|v|a|ah|j|hz|n|b|t|mol|bar|ohm|gal)"
                + "|[°º] ?[cfknew]?|deg(?:rees?)?[ _]?(?:[cfk]|north|east)?|c|f|k|h|hrs?|min|secs?|d|yrs?|in|ft|mi|lbs?|oz"
                + "|ha|cfs|[km]?var?|psi|psu|rpm|mph|kph|kn|kts?|pp[mbt]|db[am]?|ntu|rad|lux|bpm|mmhg|kcal|pcs|eur|usd|gbp|chf|[%‰$€£¥]"
                + "|(?:kilo|milli|centi)?(?:met(?:er|re)|gram|second|lit(?:er|re)|volt|watt|amp)s?"
                + "|(?:minute|hour|day|year|knot|tonne|count)s|celsius|kelvin|percent|prozent)(?:\\^?-?[1-3]|[²³])?";

        /** Also the formats of dates, what data loggers write, and the names of types. */
        static final Pattern UNITS = Pattern.compile("(?:1/)?" + UNIT + "(?:[/*·. ]" + UNIT
                + "){0,3}|[ymdhs]{2,4}(?:[-/.: t][ymdhs]{2,4}){1,5}|utc|ts|rn|avg|smp|tot"
                + "|int|integer|float|double|numeric|number|string|text|bool|boolean");

        static final Pattern DASHES = Pattern.compile("[-=+:─ ]*");
    }

    private UnitRows() {}

    /** Returns those below the header at {@code top}. */
    static List<SampleRow> below(List<SampleRow> rows, int top, int width, CellShape.Judge judge) {
        List<SampleRow> units = new ArrayList<>();
        for (int i = top + 1; i < rows.size() && units.size() < ColumnShapes.MOST_SUBHEADERS; i++) {
            SampleRow row = rows.get(i);
            if (!row.isEmpty()) {
                if (!isRule(row) && !underlines(row, rows.get(top)) && !isUnits(rows, i, width, judge)) {
                    break;
                }
                units.add(row);
            }
        }
        return units;
    }

    /** One or two dashes in each cell are missing values. */
    static boolean isRule(SampleRow row) {
        String text = String.join(" ", row.cells());
        return (text.contains("---") || text.contains("===") || text.contains("───"))
                && Known.DASHES.matcher(text).matches();
    }

    /** Returns whether each name has just its own length of dashes below it. */
    private static boolean underlines(SampleRow row, SampleRow header) {
        for (int column = 0; column < header.size(); column++) {
            if (!row.cell(column).equals("-".repeat(header.cell(column).length()))) {
                return false;
            }
        }
        return row.cell(0).length() > 1;
    }

    /** Returns whether at least half of the cells, and more than one, are well-known units. Letters alone may be anything. */
    static boolean spellsUnits(SampleRow row) {
        int known = 0;
        boolean telling = false;
        for (int column = 0; column < row.size(); column++) {
            String cell = row.cell(column);
            if (isKnown(cell)) {
                known++;
                telling |= cell.length() > 1 || !Character.isLetter(cell.charAt(0));
            }
        }
        return telling && known > 1 && 2 * known >= row.filled();
    }

    /** A first row of data may have words for numbers too, but it has a key, and its words are seldom units. */
    private static boolean isUnits(List<SampleRow> rows, int index, int width, CellShape.Judge judge) {
        SampleRow row = rows.get(index);
        if (row.used() > width || Comments.startsWithHash(row) || judge.hasValue(row)) {
            return false;
        }
        ColumnShapes shapes = ColumnShapes.below(rows, index, width, judge);
        int words = 0;
        int known = 0;
        int bracketed = 0;
        boolean keyed = false;
        for (int column = 0; column < width; column++) {
            String cell = row.cell(column);
            boolean word = judge.of(cell) == CellShape.TEXT;
            if (word && shapes.holdsValues(column)) {
                words++;
                known += isKnown(cell) ? 1 : 0;
                bracketed += isBracketed(cell) && !isKnown(cell) ? 1 : 0;
            } else if (word) {
                keyed |= !isBracketed(cell)
                        && !isKnown(cell)
                        && !LABELS.contains(Names.fold(cell).replace(":", ""));
            }
        }
        if (keyed) {
            return known > 1 && known == words && spellsUnits(row);
        }
        boolean lacksKey =
                row.cell(0).isEmpty() && !rows.get(rows.size() - 1).cell(0).isEmpty();
        return (words > 0 && 2 * (known + bracketed) >= words) || (lacksKey && words > 1 && row.distinct() > 1);
    }

    private static boolean isKnown(String cell) {
        String bare = isBracketed(cell) ? cell.substring(1, cell.length() - 1).strip() : cell;
        return bare.length() <= 24
                && Known.UNITS.matcher(bare.toLowerCase(Locale.ROOT)).matches();
    }

    private static boolean isBracketed(String cell) {
        return (cell.startsWith("[") && cell.endsWith("]")) || (cell.startsWith("(") && cell.endsWith(")"));
    }
}
