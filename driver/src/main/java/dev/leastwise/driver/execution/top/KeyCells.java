package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.cache.QueryMemory;
import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.ColumnBuilder;
import dev.leastwise.driver.execution.encode.Encoding;
import dev.leastwise.driver.execution.encode.SelectedRows;
import dev.leastwise.driver.plan.OrderKey;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/** Some sort keys, read from whichever answer is in an array. For one thread. */
final class KeyCells {
    final int[] answer;
    private final List<OrderKey> order;
    private final Cell[] cells;

    KeyCells(List<OrderKey> order, int[] answer, AnswerCells compiler) {
        this.order = order;
        this.answer = answer;
        this.cells = compiler.at(answer, OrderKey.exprs(order)).toArray(Cell[]::new);
    }

    Cell cell(int key) {
        return cells[key];
    }

    /**
     * Returns the numbers below {@code size} in the order of some of the keys. Those that tie stay in their order.
     *
     * @param moveTo puts the answer with a number in the array
     */
    int[] sort(int size, IntConsumer moveTo, int fromKey, int toKey, QueryMemory memory) {
        int[] sorted = Allocate.ints(memory, size);
        Arrays.setAll(sorted, i -> i);
        for (int key = toKey - 1; key >= fromKey && size > 1; key--) {
            try (QueryMemory scratch = memory.child()) {
                ColumnBuilder values = new ColumnBuilder(cells[key].type, size, scratch);
                for (int i = 0; i < size; i++) {
                    if (i % 4096 == 0) {
                        scratch.checkpoint();
                    }
                    moveTo.accept(i);
                    values.add(cells[key]);
                }
                sortBy(values.build(), order.get(key), sorted, scratch);
            }
        }
        return sorted;
    }

    /** One pass of a radix sort, whose digits are the ranks of the values. */
    private static void sortBy(Column values, OrderKey key, int[] sorted, QueryMemory memory) {
        Encoding encoding = Encoding.ofRanks(List.of(new SelectedRows(values, null)), memory);
        int ranks = encoding.values().size();
        int[] places = Allocate.gather(memory, encoding.codes().get(0), sorted);
        for (int i = 0; i < places.length; i++) {
            int rank = places[i];
            places[i] = rank < 0 ? (key.nullsFirst() ? 0 : ranks + 1) : key.descending() ? ranks - rank : rank + 1;
        }
        Buckets buckets =
                Buckets.of(new GroupedItems(sorted.length, ranks + 2, places, null, sorted), new Reservation(memory));
        System.arraycopy(buckets.items(), 0, sorted, 0, sorted.length);
    }
}
