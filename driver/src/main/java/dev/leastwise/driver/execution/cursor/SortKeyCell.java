package dev.leastwise.driver.execution.cursor;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.type.SqlType;
import java.util.Arrays;

/**
 * The first sort key of a block's answers. It knows the runs of answers that tie, and evaluates the key once for each
 * run and not for each answer.
 */
final class SortKeyCell extends BlockCell {
    /** One answer of each run. */
    private final Block heads;

    private final Cell key;

    /** Run r is the answers of the block from {@code starts[r]} to {@code starts[r + 1]}. */
    private int[] starts = new int[2];

    private long[] longBuffer = {};
    private double[] doubleBuffer = {};

    /** The answers of the run that was evaluated last. */
    private int knownFrom;

    private int knownTo;
    private boolean present;

    /** Takes a key that reads {@code heads}, which is empty. */
    SortKeyCell(Block block, Block heads, Cell key) {
        super(key.type, block);
        this.heads = heads;
        this.key = key;
    }

    @Override
    void forget() {
        super.forget();
        int capacity = block.rows[0].length;
        heads.clear(capacity);
        starts = starts.length > capacity ? starts : new int[capacity + 1];
        knownTo = 0;
    }

    /** Adds a run, which has {@code head} among its answers and ends where the block now does. */
    void addRun(int[] head) {
        heads.add(head);
        starts[heads.size] = block.size;
    }

    @Override
    public boolean evaluate() {
        if (doubles != null) {
            real = doubles[block.index];
            return true;
        } else if (longs != null) {
            whole = longs[block.index];
            return true;
        }
        if (knownTo == 0 && block.size > 1 && storage != SqlType.Storage.OBJECT && spread()) {
            return evaluate();
        }
        if (block.index >= knownTo || block.index < knownFrom) {
            int found = Arrays.binarySearch(starts, 0, heads.size, block.index);
            evaluateRun(found >= 0 ? found : -found - 2);
        }
        return present;
    }

    private void evaluateRun(int run) {
        heads.index = run;
        present = copy(key);
        knownFrom = starts[run];
        knownTo = starts[run + 1];
    }

    /** Works out the key of every answer, and returns false if one is NULL. The index has evaluated them all before. */
    private boolean spread() {
        boolean reals = storage == SqlType.Storage.DOUBLE;
        if (reals && doubleBuffer.length < block.size) {
            doubleBuffer = new double[starts.length];
        } else if (!reals && longBuffer.length < block.size) {
            longBuffer = new long[starts.length];
        }
        for (int run = 0; run < heads.size; run++) {
            evaluateRun(run);
            if (!present) {
                return false;
            } else if (reals) {
                Arrays.fill(doubleBuffer, knownFrom, knownTo, real);
            } else {
                Arrays.fill(longBuffer, knownFrom, knownTo, whole);
            }
        }
        doubles = reals ? doubleBuffer : null;
        longs = reals ? null : longBuffer;
        return true;
    }
}
