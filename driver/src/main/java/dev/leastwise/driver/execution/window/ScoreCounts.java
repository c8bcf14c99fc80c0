package dev.leastwise.driver.execution.window;

import dev.leastwise.driver.common.Limits;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Groups;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How many answers of each group have a score below some code, or none. Safe to share between threads. */
sealed interface ScoreCounts {
    /** Counts the answers whose score is not NULL and has a lower code. */
    BigInteger below(int group, int code);

    BigInteger nulls(int group);

    long bytes();

    /** Asks the grouped index, in which a count is a few binary searches. */
    record Indexed(Groups groups) implements ScoreCounts {
        @Override
        public BigInteger below(int group, int code) {
            return groups.distribution(group).count(Ranges.of(0, code), Budget.UNLIMITED);
        }

        @Override
        public BigInteger nulls(int group) {
            return groups.distribution(group).count(Ranges.ONLY_NULL, Budget.UNLIMITED);
        }

        @Override
        public long bytes() {
            return groups.bytes();
        }
    }

    /**
     * Lists the codes of each group, NULL first.
     *
     * @param starts where each group's codes begin, and where the last one's end
     * @param before the answers of all earlier entries; null if each entry counts once
     */
    record Listed(int[] starts, int[] codes, @Nullable ExactSums before) implements ScoreCounts {
        static Listed of(Groups groups, boolean onceEach, Budget budget) {
            int[] starts = Allocate.ints(budget, groups.size() + 1L);
            int[] codes = {};
            ExactSums before = onceEach ? null : new ExactSums(1, budget);
            for (int group = 0; group < groups.size(); group++) {
                try (Reservation scratch = new Reservation(budget)) {
                    budget.checkpoint();
                    Tally tally = groups.distribution(group).tally(scratch);
                    int first = starts[group];
                    starts[group + 1] = Limits.checkRows((long) first + tally.size(), "A table of ranks");
                    if (starts[group + 1] > codes.length) {
                        codes = Allocate.resize(budget, codes, (int)
                                Math.min(Limits.LOADED_ROWS, Math.max(starts[group + 1], 2L * first)));
                    }
                    for (int i = 0; i < tally.size(); i++) {
                        codes[first + i] = tally.value(i);
                        if (before != null) {
                            before.add(first + i + 1, before, first + i, budget);
                            before.add(first + i + 1, tally, i, budget);
                        }
                    }
                }
            }
            return new Listed(starts, codes, before);
        }

        @Override
        public BigInteger below(int group, int code) {
            return between(entryOf(group, 0), entryOf(group, code));
        }

        @Override
        public BigInteger nulls(int group) {
            return between(starts[group], entryOf(group, 0));
        }

        private int entryOf(int group, int code) {
            int found = Arrays.binarySearch(codes, starts[group], starts[group + 1], code);
            return found >= 0 ? found : -found - 1;
        }

        private BigInteger between(int from, int to) {
            return before == null
                    ? BigInteger.valueOf(to - from)
                    : before.get(to).subtract(before.get(from));
        }

        @Override
        public long bytes() {
            return (long) Integer.BYTES * (starts.length + codes.length)
                    + (before == null ? 0 : (long) Long.BYTES * before.size());
        }
    }
}
