package dev.leastwise.driver.execution.encode;

import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.column.Columns;
import dev.leastwise.driver.type.SqlType;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.parallel.Parallel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Encodes VARCHAR and VARBINARY without making strings. The values' hashes are ranked like any other keys, and each
 * row is then checked against one value of its hash; in the rare event of a collision, another seed is tried. Join keys
 * keep the order of the hashes, and for ranks only the distinct values are sorted.
 */
final class TextEncoder {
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
        int[] order = new TextSorter(values, budget).order();
        int[] ranks = Allocate.ints(budget, order.length);
        Parallel.forRanges(budget, order.length, (from, to) -> {
            for (int rank = from; rank < to; rank++) {
                ranks[order[rank]] = rank;
            }
        });
        keys.forStripes(stripe -> Keys.translate(stripe, ranks));
        Column sorted = Columns.gather(values, order, budget);
        Allocate.free(budget, order, ranks);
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
