package dev.leastwise.driver.cli;

import java.math.BigInteger;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A first page in aligned columns, with bars if asked, and then the exact number of rows. */
final class TableFormat implements Format {
    static final int PAGE_ROWS = 50;
    static final int CHART_ROWS = 200;
    static final int CELL_WIDTH = 48;
    /** Nothing is aligned after the last column, so it has room for prose such as that of EXPLAIN. */
    static final int LAST_CELL_WIDTH = 400;

    private static final String GAP = "  ";

    private final Console console;
    private final boolean chart;

    TableFormat(Console console, boolean chart) {
        this.console = console;
        this.chart = chart;
    }

    @Override
    public void write(TextRows rows) throws SQLException, UsageException {
        List<TextRows.Heading> headings = rows.headings();
        int last = headings.size() - 1;
        if (chart && headings.get(last).kind() != TextRows.Kind.NUMBER) {
            throw new UsageException("--chart draws the last column, but "
                    + headings.get(last).label() + " is not a number. Select a label and then a number.");
        }
        int pageRows = chart ? CHART_ROWS : PAGE_ROWS;
        List<String[]> page = new ArrayList<>();
        Bars bars = new Bars();
        while (page.size() < pageRows && rows.next()) {
            page.add(cells(rows));
            bars.add(chart ? rows.text(last) : null);
        }
        printPage(headings, page, bars.draw());
        // The count may take a scan, and the user should not wait for it with nothing to read.
        console.flush();
        BigInteger shown = BigInteger.valueOf(page.size());
        printCount(shown, page.size() < pageRows ? shown : rows.count());
    }

    private static String[] cells(TextRows rows) throws SQLException {
        String[] cells = new String[rows.headings().size()];
        for (int column = 0; column < cells.length; column++) {
            String text = rows.text(column);
            if (text == null) {
                cells[column] = "NULL";
            } else if (rows.headings().get(column).kind() == TextRows.Kind.NUMBER) {
                cells[column] = text;
            } else {
                cells[column] = TerminalText.fit(text, column == cells.length - 1 ? LAST_CELL_WIDTH : CELL_WIDTH);
            }
        }
        return cells;
    }

    private void printPage(List<TextRows.Heading> headings, List<String[]> page, List<String> bars) {
        String[] labels = new String[headings.size()];
        String[] rules = new String[labels.length];
        int[] widths = new int[labels.length];
        for (int column = 0; column < labels.length; column++) {
            labels[column] = TerminalText.fit(headings.get(column).label(), CELL_WIDTH);
            widths[column] = TerminalText.width(labels[column]);
            for (String[] cells : page) {
                widths[column] = Math.max(widths[column], TerminalText.width(cells[column]));
            }
            boolean prose = headings.get(column).kind() == TextRows.Kind.TEXT;
            rules[column] = "─".repeat(prose ? Math.min(widths[column], CELL_WIDTH) : widths[column]);
        }
        printLine(headings, widths, labels, "");
        printLine(headings, widths, rules, "");
        for (int row = 0; row < page.size(); row++) {
            printLine(headings, widths, page.get(row), bars.get(row));
        }
    }

    private void printLine(List<TextRows.Heading> headings, int[] widths, String[] cells, String bar) {
        StringBuilder line = new StringBuilder();
        for (int column = 0; column < cells.length; column++) {
            String padding = " ".repeat(widths[column] - TerminalText.width(cells[column]));
            if (headings.get(column).kind() == TextRows.Kind.NUMBER) {
                line.append(padding).append(cells[column]);
            } else {
                line.append(cells[column]).append(padding);
            }
            line.append(GAP);
        }
        console.print(line.append(bar).toString().stripTrailing());
        console.print('\n');
    }

    private void printCount(BigInteger shown, BigInteger count) {
        StringBuilder line = new StringBuilder(count.toString());
        for (int comma = line.length() - 3; comma > 0; comma -= 3) {
            line.insert(comma, ',');
        }
        line.append(count.equals(BigInteger.ONE) ? " row" : " rows");
        if (!shown.equals(count)) {
            line.append("; the first ")
                    .append(shown)
                    .append(" are shown. Use OFFSET for more, or --format csv for all.");
        }
        console.print(line.insert(0, '\n').append('\n').toString());
    }
}
