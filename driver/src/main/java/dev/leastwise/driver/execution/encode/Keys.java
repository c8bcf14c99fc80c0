package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.driver.common.Workers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/**
 * Several sequences of long keys, with room for a code for each key, cut into stripes that fit the second-level cache.
 * A NULL reads as some real key, so that the ranking loops need not know of NULLs; {@link #markNulls} comes after them.
 */
final class Keys {
    static final int STRIPE = 1 << 15;

    private static final Budget ONE_THREAD = new Budget() {
        @Override
        public int threads() {
            return 1;
        }
    };

    /** A sequence of keys. Any thread may read it. */
    interface Sequence {
        int size();

        /** Puts {@code count} keys, from index {@code from} on, at the start of {@code keys}. A NULL's may be any. */
        void read(int from, int count, long[] keys);

        boolean mayHaveNulls();

        boolean isNull(int index);
    }

    /**
     * A stretch of one sequence.
     *
     * @param codes those of the whole sequence
     * @param start the number of keys in all the stripes before
     */
    record Stripe(Sequence sequence, int[] codes, int from, int size, int start) {}

    final List<Stripe> stripes = new ArrayList<>();
    final List<int[]> codes = new ArrayList<>();
    final int size;
    private final OptionalLong filler;
    private final Budget budget;

    Keys(List<? extends Sequence> sequences, Budget budget) {
        this.budget = budget;
        this.size =
                Limits.checkRows(sequences.stream().mapToLong(Sequence::size).sum(), "A set of compared columns");
        int start = 0;
        int[][] arrays = new int[sequences.size()][];
        Parallel.forEach(
                budgetOfStripes(),
                arrays.length,
                i -> arrays[i] = Allocate.ints(budget, sequences.get(i).size()));
        for (Sequence sequence : sequences) {
            int[] own = arrays[codes.size()];
            codes.add(own);
            int from = 0;
            while (from < own.length) {
                int count = Math.min(STRIPE, own.length - from);
                stripes.add(new Stripe(sequence, own, from, count, start));
                from += count;
                start += count;
            }
        }
        this.filler = firstKey();
    }

    /** Returns whether there is any key that is not NULL. Only then may keys be read. */
    boolean anyPresent() {
        return filler.isPresent();
    }

    /** Returns room for the keys of any one stripe. */
    long[] newBuffer() {
        return new long[Math.min(size, STRIPE)];
    }

    void read(Stripe stripe, long[] keys) {
        read(stripe.sequence(), stripe.from(), stripe.size(), keys);
    }

    void read(Sequence sequence, int from, int count, long[] keys) {
        sequence.read(from, count, keys);
        if (sequence.mayHaveNulls()) {
            long key = filler.getAsLong();
            for (int i = 0; i < count; i++) {
                keys[i] = sequence.isNull(from + i) ? key : keys[i];
            }
        }
    }

    /** Returns in order a key from each of many equal stretches, taken at random. The choice must affect only the speed. */
    long[] sample(int count) {
        SplittableRandom random = new SplittableRandom(size);
        long[] sample = new long[count];
        long[] key = new long[1];
        Iterator<Stripe> rest = stripes.iterator();
        Stripe stripe = rest.next();
        for (int i = 0; i < count; i++) {
            int position = (int) (((long) i * size + random.nextInt(size)) / count);
            while (position >= stripe.start() + stripe.size()) {
                stripe = rest.next();
            }
            read(stripe.sequence(), stripe.from() + position - stripe.start(), 1, key);
            sample[i] = key[0];
        }
        Arrays.sort(sample);
        return sample;
    }

    void forStripes(Consumer<Stripe> task) {
        Parallel.forEach(budgetOfStripes(), stripes.size(), task.getClass(), index -> task.accept(stripes.get(index)));
    }

    /** Runs a task for the index of each stripe, with some state to itself, and returns the states. */
    <S> List<S> forStripes(Supplier<S> newState, ObjIntConsumer<S> task) {
        return Workers.forEach(budgetOfStripes(), stripes.size(), newState, task);
    }

    /** Replaces each code of a stripe, but not -1, by its entry in {@code table}. */
    static void translate(Stripe stripe, int[] table) {
        translate(stripe.codes(), stripe.from(), stripe.from() + stripe.size(), table);
    }

    static void translate(int[] codes, int from, int to, int[] table) {
        for (int i = from; i < to; i++) {
            codes[i] = codes[i] < 0 ? -1 : table[codes[i]];
        }
    }

    void markNulls() {
        if (stripes.stream().anyMatch(stripe -> stripe.sequence().mayHaveNulls())) {
            forStripes(Keys::markNulls);
        }
    }

    private static void markNulls(Stripe stripe) {
        Sequence sequence = stripe.sequence();
        if (sequence.mayHaveNulls()) {
            int[] codes = stripe.codes();
            for (int i = stripe.from(), end = i + stripe.size(); i < end; i++) {
                codes[i] = sequence.isNull(i) ? -1 : codes[i];
            }
        }
    }

    /** A few short sequences are several stripes, but not worth a thread. */
    private Budget budgetOfStripes() {
        return size > STRIPE ? budget : ONE_THREAD;
    }

    private OptionalLong firstKey() {
        for (Stripe stripe : stripes) {
            budget.checkpoint();
            for (int i = stripe.from(); i < stripe.from() + stripe.size(); i++) {
                if (!stripe.sequence().isNull(i)) {
                    long[] key = new long[1];
                    stripe.sequence().read(i, 1, key);
                    return OptionalLong.of(key[0]);
                }
            }
        }
        return OptionalLong.empty();
    }
}
