package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.text.Ascii;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.TextEncoding;
import dev.leastwise.driver.format.csv.text.Tokenizer;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Notices a field that a stray quote opens and another closes some rows below. That is well-formed CSV, but each of its
 * lines has just the fields of a row, and they fit their columns.
 */
public final class SwallowedRows {
    private final ColumnShapes shapes;
    private final int delimiter;
    private final int quote;

    /** The quote is {@link Dialect#NONE} if the user vouches for it. */
    SwallowedRows(ColumnShapes shapes, int delimiter, int quote) {
        this.shapes = shapes;
        this.delimiter = delimiter;
        this.quote = quote;
    }

    /** Returns whether the current row, which spans lines, seems to be several. */
    public boolean areIn(Tokenizer tokens, byte[] bytes, CellShape.Judge judge) {
        if (quote == Dialect.NONE || shapes.width() == 1 || !hasFullLines(tokens, bytes)) {
            return false;
        }
        String mark = Character.toString(delimiter);
        String text = String.join(
                mark, SampleRow.of(tokens, bytes, 0, TextEncoding.UTF_8).cells());
        // Sentences have commas and semicolons, so with those it takes more to tell.
        boolean rare = DialectSniffer.isRareInText(delimiter);
        for (String line : text.split("[\r\n]+", -1)) {
            List<String> cells = List.of(line.split(Pattern.quote(mark), -1));
            int fit = shapes.fit(cells, 0, judge);
            if (cells.get(0).isBlank() || fit < 0 || (!rare && (fit == 0 || line.contains(mark + " ")))) {
                return false;
            }
        }
        return true;
    }

    /** A writer that doubles a quote inside the field has quoted it on purpose. */
    private boolean hasFullLines(Tokenizer tokens, byte[] bytes) {
        int fields = 0;
        for (int field = 0; field < tokens.count(); field++) {
            fields++;
            int from = tokens.from(field);
            for (int at = from; tokens.isQuoted(field) && at < tokens.to(field); at++) {
                if (bytes[at] == delimiter) {
                    fields++;
                } else if (bytes[at] == quote) {
                    return false;
                } else if (Ascii.isLineEnd(bytes[at]) && !Ascii.isLineEnd(bytes[at - 1])) {
                    if (fields != shapes.width()) {
                        return false;
                    }
                    fields = 1;
                }
            }
        }
        return fields == shapes.width();
    }
}
