package dev.leastwise.engine.ties;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.RowSort;
import dev.leastwise.engine.rows.ScoreReader;
import dev.leastwise.engine.rows.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Collects a few answers and sorts them. It is reused for one tie after another, and then allocates nothing. */
final class AnswerBuffer implements AutoCloseable {
    private final int width;
    private final Budget budget;
    private final RowSort sort;
    private final List<RowSort.Key> keys = new ArrayList<>();
    private int[] answers = new int[0];
    private int[] sorted = new int[0];
    private int size;

    AnswerBuffer(Slots slots, List<SortKey> order, Budget budget) {
        this.width = slots.width();
        this.budget = budget;
        this.sort = new RowSort(budget);
        for (SortKey key : order) {
            ScoreReader score = slots.reader(key.score());
            keys.add(
                    new RowSort.Key(answer -> score.read(answers, answer * width), key.descending(), key.nullsFirst()));
        }
    }

    /** Makes the order total, so that it does not depend on the order in which the answers come. */
    AnswerBuffer thenByRows() {
        IntStream.range(0, width)
                .forEach(slot -> keys.add(new RowSort.Key(answer -> answers[answer * width + slot], false, false)));
        return this;
    }

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    void add(int[] rows) {
        Checkpoint.check(budget, size + 1L);
        if (size * width == answers.length) {
            answers = Allocate.resize(budget, answers, (size + size / 2 + 1) * width);
        }
        for (int slot = 0; slot < width; slot++) {
            answers[size * width + slot] = rows[slot];
        }
        size++;
    }

    /** Returns the answers in order, in an array that the next call overwrites. Equal ones keep their order. */
    int[] sorted() {
        if (sorted.length < size * width) {
            sorted = Allocate.resize(budget, sorted, answers.length);
        }
        return sortInto(sorted);
    }

    int[] sortInto(int[] target) {
        int[] order = sort.sort(size, keys);
        for (int i = 0; i < size; i++) {
            for (int slot = 0; slot < width; slot++) {
                target[i * width + slot] = answers[order[i] * width + slot];
            }
        }
        return target;
    }

    @Override
    public void close() {
        sort.close();
        Allocate.free(budget, answers, sorted);
    }
}
