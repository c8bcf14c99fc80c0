package dev.leastwise.driver.execution.top;

/**
 * The first answers of an order, as they are cached. Fewer than were asked for means that there are no more.
 *
 * @param rows for each table, its row in every answer
 */
record FirstRows(int[][] rows) {
    int size() {
        return rows[0].length;
    }

    /** Puts each table's row of one answer in {@code answer}. */
    void read(int position, int[] answer) {
        for (int slot = 0; slot < rows.length; slot++) {
            answer[slot] = rows[slot][position];
        }
    }

    long bytes() {
        return (long) Integer.BYTES * rows.length * size();
    }
}
