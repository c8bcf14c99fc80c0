package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.format.csv.text.ChunkDamage;
import dev.leastwise.driver.format.csv.text.Dialect;
import dev.leastwise.driver.format.csv.text.Notice;
import dev.leastwise.driver.format.csv.text.Swar;
import dev.leastwise.driver.format.csv.text.TextEncoding;
import dev.leastwise.driver.format.csv.text.Tokenizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A row as strings. Only the few rows at either end of a file, from which its layout is told, take this form.
 * @param quoted the cells that were in quotes
 * @param start where the row starts in the bytes that it was read from
 * @param end where the next row starts
 * @param line the lines before it, from where reading began
 */
public record SampleRow(
        List<String> cells, BitSet quoted, int start, int end, int line, int nextLine, boolean strayQuote) {
    /**
     * Some consecutive rows, and the damage that ended them early, if any.
     *
     * @param isDamaged false if the damage may be no more than the end of a range that is not the whole file
     */
    public record Run(List<SampleRow> rows, @Nullable ChunkDamage damage, boolean isDamaged) {}

    /** Reads up to {@code most} rows. Unless the range is {@code whole}, its last row may be cut and is left out. */
    public static Run read(
            byte[] bytes, int from, int to, boolean whole, int most, Dialect dialect, TextEncoding encoding) {
        byte[] copy = Swar.copy(bytes, from, to);
        Tokenizer tokens = Tokenizer.of(copy, to - from, dialect);
        List<SampleRow> rows = new ArrayList<>();
        try {
            while (rows.size() < most && tokens.next() && (whole || from + tokens.position() < to)) {
                rows.add(of(tokens, copy, from, encoding));
            }
        } catch (ChunkDamage damage) {
            return new Run(rows, damage, whole || !tokens.ranOut());
        }
        return new Run(rows, null, false);
    }

    /** Returns the current row of {@code tokens}, whose bytes start at {@code offset}. */
    static SampleRow of(Tokenizer tokens, byte[] bytes, int offset, TextEncoding encoding) {
        List<String> cells = new ArrayList<>(tokens.count());
        BitSet quoted = new BitSet();
        for (int field = 0; field < tokens.count(); field++) {
            cells.add(encoding.decode(bytes, tokens.from(field), tokens.to(field)));
            quoted.set(field, tokens.isQuoted(field));
        }
        return new SampleRow(
                cells,
                quoted,
                offset + tokens.rowStart(),
                offset + tokens.position(),
                tokens.rowLine(),
                tokens.lines(),
                tokens.hasStrayQuote());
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

    /** Returns the number of different cells that are filled. */
    int distinct() {
        Set<String> distinct = new HashSet<>(cells);
        distinct.remove("");
        return distinct.size();
    }

    /** Returns whether this is a copy of a header. Where files were joined, it may start with a byte-order mark. */
    boolean repeats(SampleRow header) {
        String first = cell(0).startsWith("\ufeff") ? cell(0).substring(1).replace("\"", "") : cell(0);
        return first.equals(header.cell(0)) && cells.subList(1, size()).equals(header.cells.subList(1, header.size()));
    }

    boolean isQuoted(int column) {
        return quoted.get(column);
    }

    /** Returns whether every cell that is filled was in quotes. */
    boolean isAllQuoted() {
        for (int column = 0; column < size(); column++) {
            if (!isQuoted(column) && !cell(column).isEmpty()) {
                return false;
            }
        }
        return true;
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
