package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.Notice;
import dev.leastwise.driver.format.csv.text.Swar;
import dev.leastwise.driver.format.csv.text.TextEncoding;
import dev.leastwise.driver.format.csv.text.Tokenizer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row as strings. Only the few rows at either end of a file, from which its layout is told, take this form.
 *
 * @param start where the row starts in the bytes that it was read from
 * @param end where the next row starts
 * @param line the lines before it, from where reading began
 */
public record SampleRow(List<String> cells, int start, int end, int line, int nextLine, boolean strayQuote) {
    /** Some consecutive rows, and the damage that ended them early, if any. */
    public record Run(List<SampleRow> rows, @Nullable ChunkDamage damage) {}

    /** Reads up to {@code most} rows. Unless the range is {@code whole}, its last row may be cut and is left out. */
    public static Run read(
            byte[] bytes, int from, int to, boolean whole, int most, Dialect dialect, TextEncoding encoding) {
        byte[] copy = Swar.copy(bytes, from, to);
        Tokenizer tokens = new Tokenizer(copy, to - from, dialect);
        List<SampleRow> rows = new ArrayList<>();
        int start = from;
        try {
            while (rows.size() < most && tokens.next() && (whole || from + tokens.position() < to)) {
                List<String> cells = new ArrayList<>(tokens.count());
                for (int field = 0; field < tokens.count(); field++) {
                    cells.add(encoding.decode(copy, tokens.from(field), tokens.to(field)));
                }
                int end = from + tokens.position();
                rows.add(new SampleRow(cells, start, end, tokens.rowLine(), tokens.lines(), tokens.hasStrayQuote()));
                start = end;
            }
        } catch (ChunkDamage damage) {
            return new Run(rows, damage);
        }
        return new Run(rows, null);
    }

    static List<SampleRow> withoutEmpty(List<SampleRow> rows) {
        List<SampleRow> kept = new ArrayList<>();
        for (SampleRow row : rows) {
            if (!row.isEmpty()) {
                kept.add(row);
            }
        }
        return kept;
    }

    /** Returns the commonest number of fields that is at least {@code least}, the larger in a tie; or 0. */
    static int commonestSize(List<SampleRow> rows, int least) {
        int[] counts = new int[Limits.COLUMNS + 2];
        int best = 0;
        for (SampleRow row : rows) {
            int size = row.size();
            if (size >= least && ++counts[size] >= counts[best] + (size > best ? 0 : 1)) {
                best = size;
            }
        }
        return best;
    }

    int size() {
        return cells.size();
    }

    /** Returns a cell without its padding. Cells past the end are empty. */
    String cell(int column) {
        return column < cells.size() ? cells.get(column).strip() : "";
    }

    /** Returns the number of cells up to the last that is filled. */
    int used() {
        int used = cells.size();
        while (used > 0 && cells.get(used - 1).isBlank()) {
            used--;
        }
        return used;
    }

    int filled() {
        int filled = 0;
        for (String cell : cells) {
            filled += cell.isBlank() ? 0 : 1;
        }
        return filled;
    }

    boolean isEmpty() {
        return used() == 0;
    }

    /** Returns the notice for skipping this row as a title or footnote. */
    public Notice skipped(String role, String wayOut) {
        String text = String.join(" ", cells).strip();
        return new Notice(
                line, isEmpty() ? Notice.EMPTY_ROW : "skipped " + ChunkDamage.excerpt(text) + " as " + role + wayOut);
    }
}
