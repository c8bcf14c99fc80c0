package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.engine.memory.Allocate;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps the first k of the answers that it is offered. Of those that tie in every key, the one that was offered first
 * comes first, so the result for one k is a prefix of that for any larger.
 *
 * <p>It holds up to 2k, and then sorts them and drops half. The last that it keeps is the bar, which later answers must
 * beat. So most answers cost one comparison, and the rest a share of a radix sort.
 */
public final class BoundedHeap {
    /** The keys of the answer to be offered. */
    final KeyCells candidate;

    private final List<OrderKey> order;
    private final int capacity;
    private final QueryMemory memory;
    private final KeyCells bar;
    private final boolean[] barIsNull;
    private final int[][] rows;
    private int size;
    private boolean hasBar;

    BoundedHeap(List<OrderKey> order, int capacity, AnswerCells cells, QueryMemory memory) {
        this.order = order;
        this.capacity = capacity;
        this.memory = memory;
        this.candidate = new KeyCells(order, cells.newAnswer(), cells);
        this.bar = new KeyCells(order, cells.newAnswer(), cells);
        this.barIsNull = new boolean[order.size()];
        this.rows = new int[bar.answer.length][0];
    }

    void offer() {
        if (hasBar && compareToBar(0, order.size()) >= 0) {
            return;
        }
        if (size == rows[0].length) {
            Limits.checkRows(size + 1L, "The sorted result");
            int length = (int) Math.min(Limits.LOADED_ROWS, Math.max(16, 2L * size));
            Arrays.setAll(rows, slot -> Allocate.resize(memory, rows[slot], length));
        }
        for (int slot = 0; slot < rows.length; slot++) {
            rows[slot][size] = candidate.answer[slot];
        }
        if (++size == (hasBar ? 2L * capacity : capacity)) {
            cut();
            new FirstRows(rows).read(size - 1, bar.answer);
            for (int key = 0; key < barIsNull.length; key++) {
                barIsNull[key] = !bar.cell(key).evaluate();
            }
            hasBar = true;
        }
    }

    Expr firstKey() {
        return order.get(0).expr();
    }

    boolean hasBar() {
        return hasBar;
    }

    /** Compares the candidate to the bar in some keys. The result is negative if the candidate comes first. */
    int compareToBar(int fromKey, int toKey) {
        int comparison = 0;
        for (int key = fromKey; key < toKey && comparison == 0; key++) {
            comparison = compareToBar(key, candidate.cell(key));
        }
        return comparison;
    }

    int compareToBar(int key, Cell value) {
        boolean isNull = !value.evaluate();
        if (isNull || barIsNull[key]) {
            return isNull == barIsNull[key] ? 0 : isNull == order.get(key).nullsFirst() ? -1 : 1;
        }
        return order.get(key).descending()
                ? Values.compare(bar.cell(key), value)
                : Values.compare(value, bar.cell(key));
    }

    /** Sorts what is held, and keeps the first k. */
    private void cut() {
        try (QueryMemory scratch = memory.child()) {
            FirstRows held = new FirstRows(rows);
            int[] sorted = bar.sort(size, i -> held.read(i, bar.answer), 0, order.size(), scratch);
            size = Math.min(size, capacity);
            int[] kept = Allocate.resize(scratch, sorted, size);
            for (int[] column : rows) {
                int[] moved = Allocate.gather(scratch, column, kept);
                System.arraycopy(moved, 0, column, 0, size);
                Allocate.free(scratch, moved);
            }
        }
    }

    /** Returns the answers that are kept. The heap must not be used again. */
    FirstRows finish() {
        cut();
        Arrays.setAll(rows, slot -> Allocate.resize(memory, rows[slot], size));
        return new FirstRows(rows);
    }
}
