package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Encodes VARCHAR and VARBINARY without making strings. The values' hashes are ranked like any other keys, and each
 * row is then checked against one value of its hash; in the rare event of a collision, another seed is tried. Join keys
 * keep the order of the hashes, and for ranks only the distinct values are sorted. Where
 * most values differ, ranks skip the hashes.
 */
final class TextEncoder {
    private static final int SAMPLE = 1 << 12;

    private final SqlType type;
    private final List<SelectedRows> selections;
    private final Budget budget;
    private final TextBytes.Hash hash;

    TextEncoder(SqlType type, List<SelectedRows> selections, Budget budget) {
        this(type, selections, budget, TextBytes::hash);
    }

    TextEncoder(SqlType type, List<SelectedRows> selections, Budget budget, TextBytes.Hash hash) {
        this.type = type;
        this.selections = selections;
        this.budget = budget;
        this.hash = hash;
    }

    Encoding encode(boolean ordered) {
        if (ordered && selections.size() == 1 && isMostlyDistinct(selections.get(0))) {
            return rankDirectly(selections.get(0));
        }
        for (int seed = 0; ; seed++) {
            List<Hashes> hashes = new ArrayList<>();
            List<byte[]> pages = new ArrayList<>();
            for (SelectedRows selection : selections) {
                Hashes own = new Hashes(selection, seed, pages.size());
                hashes.add(own);
                Collections.addAll(pages, own.text.pages());
            }
            Keys keys = new Keys(hashes, budget);
            DistinctKeys distinct = DistinctKeys.rank(keys, budget);
            distinct.release(budget);
            Column.Text values = oneValueEach(keys, distinct.size(), pages.toArray(new byte[0][]));
            if (allMatch(keys, values)) {
                return new Encoding(keys.codes, ordered ? sort(keys, values) : values);
            }
            keys.codes.forEach(codes -> Allocate.free(budget, codes));
            free(values);
        }
    }

    /** Judges by the pairs of equal values in a sample. The choice affects only the speed. */
    private static boolean isMostlyDistinct(SelectedRows selection) {
        if (!(selection.column() instanceof Column.Text text) || selection.size() < SAMPLE) {
            return false;
        }
        Set<Long> seen = new HashSet<>();
        long repeats = 0;
        for (int i = 0; i < SAMPLE; i++) {
            int row = selection.row((int) ((long) i * selection.size() / SAMPLE));
            repeats += text.isNull(row) || seen.add(TextBytes.hash(text, row, 0)) ? 0 : 1;
        }
        return repeats <= SAMPLE / 4 && repeats * selection.size() <= (long) SAMPLE * SAMPLE;
    }

    private Encoding rankDirectly(SelectedRows selection) {
        Column.Text text = (Column.Text) selection.column();
        if (selection.rows() == null && !hasNull(text.lengths())) {
            TextSorter.Ranks ranks = new TextSorter(text, budget).ranks();
            return new Encoding(List.of(ranks.ofRow()), sorted(text, ranks));
        }
        int[] codes = Allocate.ints(budget, selection.size());
        int count = 0;
        for (int i = 0; i < codes.length; i++) {
            codes[count] = selection.row(i);
            count += text.isNull(codes[count]) ? 0 : 1;
        }
        Column.Text present = (Column.Text) Columns.gather(text, Arrays.copyOf(codes, count), budget);
        TextSorter.Ranks ranks = new TextSorter(present, budget).ranks();
        for (int i = 0, next = 0; i < codes.length; i++) {
            codes[i] = text.isNull(selection.row(i)) ? -1 : ranks.ofRow()[next++];
        }
        Column sorted = sorted(present, ranks);
        Allocate.free(budget, ranks.ofRow());
        free(present);
        return new Encoding(List.of(codes), sorted);
    }

    private static boolean hasNull(int[] lengths) {
        int signs = 0;
        for (int length : lengths) {
            signs |= length;
        }
        return signs < 0;
    }

    /** Returns the value of each rank. Threads may race, but only with equal values. */
    private Column sorted(Column.Text values, TextSorter.Ranks ranks) {
        long[] addresses = Allocate.longs(budget, ranks.count());
        int[] lengths = Allocate.ints(budget, ranks.count());
        Parallel.forRanges(budget, values.size(), (from, to) -> {
            for (int row = from; row < to; row++) {
                addresses[ranks.ofRow()[row]] = values.addresses()[row];
                lengths[ranks.ofRow()[row]] = values.lengths()[row];
            }
        });
        return new Column.Text(type, values.pages(), addresses, lengths);
    }

    private Column.Text oneValueEach(Keys keys, int count, byte[][] pages) {
        // One more than the position of some row with the code. Threads may race, but any such row will do.
        int[] witnesses = Allocate.ints(budget, count);
        keys.forStripes(stripe -> {
            for (int i = 0; i < stripe.size(); i++) {
                int code = stripe.codes()[stripe.from() + i];
                if (code >= 0 && witnesses[code] == 0) {
                    witnesses[code] = stripe.start() + i + 1;
                }
            }
        });
        long[] addresses = Allocate.longs(budget, count);
        int[] lengths = Allocate.ints(budget, count);
        keys.forStripes(stripe -> {
            Hashes source = (Hashes) stripe.sequence();
            for (int i = 0; i < stripe.size(); i++) {
                int code = stripe.codes()[stripe.from() + i];
                if (code >= 0 && witnesses[code] == stripe.start() + i + 1) {
                    int entry = source.entry(stripe.from() + i);
                    addresses[code] = source.text.addresses()[entry] + Column.Text.address(source.firstPage, 0);
                    lengths[code] = source.text.lengths()[entry];
                }
            }
        });
        Allocate.free(budget, witnesses);
        return new Column.Text(type, pages, addresses, lengths);
    }

    private static boolean allMatch(Keys keys, Column.Text values) {
        AtomicBoolean match = new AtomicBoolean(true);
        keys.forStripes(stripe -> {
            Hashes source = (Hashes) stripe.sequence();
            for (int i = stripe.from(), end = i + stripe.size(); i < end; i++) {
                int code = stripe.codes()[i];
                if (code >= 0 && !TextBytes.equal(source.text, source.entry(i), values, code)) {
                    match.set(false);
                }
            }
        });
        return match.get();
    }

    private Column sort(Keys keys, Column.Text values) {
        TextSorter.Ranks ranks = new TextSorter(values, budget).ranks();
        keys.forStripes(stripe -> Keys.translate(stripe, ranks.ofRow()));
        Column sorted = sorted(values, ranks);
        Allocate.free(budget, ranks.ofRow());
        free(values);
        return sorted;
    }

    private void free(Column.Text values) {
        Allocate.free(budget, values.addresses());
        Allocate.free(budget, values.lengths());
    }

    /** The hashes of the selected values. */
    private final class Hashes implements Keys.Sequence {
        final Column.Text text;
        final int firstPage;
        private final SelectedRows selection;
        private final int @Nullable [] entries;
        private final int seed;

        Hashes(SelectedRows selection, int seed, int firstPage) {
            this.selection = selection;
            this.seed = seed;
            this.firstPage = firstPage;
            if (selection.column() instanceof Column.Dictionary dictionary) {
                text = dictionary.entries();
                entries = dictionary.codes();
            } else {
                text = (Column.Text) selection.column();
                entries = null;
            }
        }

        /** Returns the row of {@link #text} that holds a value, or -1 for a dictionary's NULL. */
        int entry(int index) {
            return entries == null ? selection.row(index) : entries[selection.row(index)];
        }

        @Override
        public int size() {
            return selection.size();
        }

        @Override
        public void read(int from, int count, long[] keys) {
            for (int i = 0; i < count; i++) {
                keys[i] = isNull(from + i) ? 0 : hash.of(text, entry(from + i), seed);
            }
        }

        @Override
        public boolean mayHaveNulls() {
            return true;
        }

        @Override
        public boolean isNull(int index) {
            int entry = entry(index);
            return entry < 0 || text.isNull(entry);
        }
    }
}
