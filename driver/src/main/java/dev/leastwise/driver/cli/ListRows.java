package dev.leastwise.driver.cli;

import java.math.BigInteger;
import java.util.List;

/** Rows that are held in a list. */
final class ListRows implements TextRows {
    private final List<Heading> headings;
    private final List<List<String>> rows;
    private int current = -1;

    ListRows(List<Heading> headings, List<List<String>> rows) {
        this.headings = headings;
        this.rows = rows;
    }

    @Override
    public List<Heading> headings() {
        return headings;
    }

    @Override
    public boolean next() {
        return ++current < rows.size();
    }

    @Override
    public String text(int column) {
        return rows.get(current).get(column);
    }

    @Override
    public BigInteger count() {
        return BigInteger.valueOf(rows.size());
    }
}
