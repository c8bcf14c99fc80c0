package dev.leastwise.driver.format.csv.sniff;

import dev.leastwise.driver.format.csv.text.Notice;
import dev.leastwise.driver.format.csv.text.TextEncoding;
import dev.leastwise.driver.format.csv.text.Tokenizer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows within a table that are not data: comments, and copies of the header where files or pages were joined. */
public final class Intruders {
    private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    private final @Nullable Comments comments;
    private final List<byte[][]> headerRows = new ArrayList<>();

    /** By the first byte of a row's first cell, a bit for each length of that cell, modulo 64, that is suspect. */
    private final long[] suspectLengths = new long[256];

    /** The header comes first among its rows, and those of units follow. Comments are null if none is guessed. */
    Intruders(List<SampleRow> header, @Nullable Comments comments) {
        this.comments = comments;
        Arrays.fill(suspectLengths, 1L);
        suspectLengths[' '] = -1L;
        suspectLengths['#'] = comments != null && !comments.hashKeys() ? -1L : 1L;
        for (SampleRow row : header) {
            byte[][] cells = new byte[row.used()][];
            for (int column = 0; column < cells.length; column++) {
                cells[column] = row.cell(column).getBytes(StandardCharsets.UTF_8);
            }
            headerRows.add(cells);
            if (cells.length > 0 && cells[0].length > 0) {
                suspectLengths[cells[0][0] & 0xFF] |=
                        1L << cells[0].length | 1L << row.cells().get(0).getBytes(StandardCharsets.UTF_8).length;
            }
            suspectLengths[BYTE_ORDER_MARK[0] & 0xFF] = -1L;
        }
    }

    /** Returns false if a row of the usual width whose first cell is in this range is surely data, and not empty. */
    public boolean suspect(byte[] bytes, int from, int to) {
        return (suspectLengths[bytes[from] & 0xFF] >>> (to - from) & 1) != 0;
    }

    /** Returns the notice for skipping the current row, or null if it is data. */
    public @Nullable Notice skip(Tokenizer tokens, byte[] bytes, CellShape.Judge judge) {
        for (int i = 0; i < headerRows.size(); i++) {
            if (repeats(headerRows.get(i), tokens, bytes)) {
                return new Notice(
                        tokens.rowLine(), "skipped a row that repeats the header. If both are data, set header=false.");
            }
        }
        if (comments == null || bytes[tokens.from(0)] != '#') {
            return null;
        }
        SampleRow row = SampleRow.of(tokens, bytes, 0, TextEncoding.UTF_8);
        return comments.include(row, judge)
                ? row.skipped("a comment", ". Set comment to # to confirm it, or to none if it is data.")
                : null;
    }

    private static boolean repeats(byte[][] cells, Tokenizer tokens, byte[] bytes) {
        if (cells.length == 0 || tokens.usedFields() != cells.length) {
            return false;
        }
        for (int column = 0; column < cells.length; column++) {
            int from = tokens.from(column);
            int to = tokens.to(column);
            if (column == 0 && to - from >= 3 && Arrays.equals(bytes, from, from + 3, BYTE_ORDER_MARK, 0, 3)) {
                // The mark of a joined file hides a quote that follows it.
                int quotes = to - from >= 5 && bytes[from + 3] == '"' && bytes[to - 1] == '"' ? 1 : 0;
                from += 3 + quotes;
                to -= quotes;
            }
            while (from < to && bytes[from] == ' ') {
                from++;
            }
            while (from < to && bytes[to - 1] == ' ') {
                to--;
            }
            if (!Arrays.equals(bytes, from, to, cells[column], 0, cells[column].length)) {
                return false;
            }
        }
        return true;
    }
}
