package dev.leastwise.driver.cli;

import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Every row as RFC 4180 CSV with LF line ends. NULL is an empty field, and empty text a quoted one. */
final class CsvFormat implements Format {
    private static final String FORMULA_STARTS = "=+-@＝＋－＠";
    private static final Pattern SIGNED_NUMBER = Pattern.compile("[+-]\\d++(\\.\\d++)?");

    private final Console console;
    private final boolean raw;
    private boolean noticeGiven;

    CsvFormat(Console console, boolean raw) {
        this.console = console;
        this.raw = raw;
    }

    @Override
    public void write(TextRows rows) throws SQLException {
        List<TextRows.Heading> headings = rows.headings();
        int last = headings.size() - 1;
        for (int column = 0; column <= last; column++) {
            printText(headings.get(column).label());
            console.print(column == last ? '\n' : ',');
        }
        while (rows.next()) {
            for (int column = 0; column <= last; column++) {
                printCell(rows.text(column), headings.get(column).kind());
                console.print(column == last ? '\n' : ',');
            }
        }
    }

    private void printCell(@Nullable String text, TextRows.Kind kind) {
        if (text == null) {
            return;
        }
        if (kind == TextRows.Kind.TEXT) {
            printText(text);
        } else {
            console.print(text);
        }
    }

    private void printText(String text) {
        String field = !raw && isFormula(text) ? inert(text) : text;
        if (console.output() == Console.Device.TERMINAL) {
            field = TerminalText.escape(field);
        }
        if (needsQuotes(field)) {
            console.print('"');
            console.print(field.replace("\"", "\"\""));
            console.print('"');
        } else {
            console.print(field);
        }
    }

    private String inert(String formula) {
        if (!noticeGiven) {
            noticeGiven = true;
            console.report(
                    "note", "Text that a spreadsheet would run as a formula has a ' before it. --raw leaves it.");
        }
        return "'" + formula;
    }

    /** Spreadsheets skip blanks before a formula, and read a signed number as a number. */
    private static boolean isFormula(String text) {
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            if (letter > ' ') {
                return FORMULA_STARTS.indexOf(letter) >= 0
                        && !SIGNED_NUMBER.matcher(text).matches();
            }
        }
        return false;
    }

    /** Also quotes what a reader might take for NULL, for padding or for another dialect's delimiter. */
    private static boolean needsQuotes(String text) {
        if (text.isEmpty() || text.equals("\\N") || text.startsWith(" ") || text.endsWith(" ")) {
            return true;
        }
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            if (letter < ' ' || letter == ',' || letter == '"' || letter == ';' || letter == '|') {
                return true;
            }
        }
        return false;
    }
}
