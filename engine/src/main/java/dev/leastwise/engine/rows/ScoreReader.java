package dev.leastwise.engine.rows;

import dev.leastwise.engine.Atom;

/** Computes a score from the rows of an answer. */
public final class ScoreReader {
    private final boolean greatest;
    private final int[] slots;
    private final int[][] columns;

    ScoreReader(boolean greatest, int[] slots, int[][] columns) {
        this.greatest = greatest;
        this.slots = slots;
        this.columns = columns;
    }

    public int read(int[] rows) {
        return read(rows, 0);
    }

    /** Reads the answer whose rows start at {@code offset}. */
    public int read(int[] rows, int offset) {
        // NULL is the least value when signed and the greatest when unsigned, so each extreme skips it.
        int flip = greatest ? 0 : Integer.MAX_VALUE;
        int best = Atom.NULL ^ flip;
        for (int i = 0; i < slots.length; i++) {
            best = Math.max(best, columns[i][rows[offset + slots[i]]] ^ flip);
        }
        return best ^ flip;
    }
}
