package dev.leastwise.engine.ties;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.answers.RankScale;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.ranking.Tallies;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.ScoreReader;
import dev.leastwise.engine.rows.Slots;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/**
 * Ranks any query whose count has an index. Its count above a rank has one too, as that only filters rows. So a search
 * by counts narrows the ranks around a position to a <i>bracket</i>: few enough answers to sort, or a single tie, which is
 * a query of its own. A tie's size alone decides its order, never the probes that happened to find it.
 */
public final class CountedRanking implements Ranking {
    private static final int MOST_PROBES = 4096;
    private static final int BYTES_PER_PROBE = 128;

    /** Room for one large tie as an index. */
    private static final int BYTES_PER_ROW = 48;

    private final Tie whole;
    private final Score score;
    private final RankScale scale;
    private final Slots slots;
    private final TiePlanner planner;
    private final SortedBlocks blocks;
    private final BigInteger sortLimit;

    /** The number of answers of at least each rank that has been counted. NULL has the rank after the ceiling here. */
    private final ConcurrentSkipListMap<Integer, BigInteger> probes = new ConcurrentSkipListMap<>();

    /** The answers of the ranks from {@code low} to before {@code high}, which stand from {@code start} to {@code end}. */
    private record Bracket(int low, int high, BigInteger start, BigInteger end) {
        BigInteger size() {
            return end.subtract(start);
        }
    }

    /** Takes a scale that is mirrored exactly if the score is a GREATEST. */
    public CountedRanking(Tie whole, Score score, RankScale scale, Slots slots, int smallTie, TiePlanner planner) {
        this.whole = whole;
        this.score = score;
        this.scale = scale;
        this.slots = slots;
        this.planner = planner;
        this.blocks = new SortedBlocks(slots, planner, smallTie, (1 << 20) + whole.rowCount() * BYTES_PER_ROW);
        this.sortLimit = BigInteger.valueOf(blocks.sortLimit(whole));
    }

    private int nullRank() {
        return scale.ceiling() + 1;
    }

    /** Returns the values of the ranks from {@code low} to before {@code high}. */
    private Ranges values(int low, int high) {
        int end = Math.min(high, nullRank());
        Ranges values = scale.mirrored() ? Ranges.of(nullRank() - end, nullRank() - low) : Ranges.of(low, end);
        return high > nullRank() ? values.union(Ranges.ONLY_NULL) : values;
    }

    @Override
    public BigInteger countAtLeast(int rank, Budget budget) {
        int low = Math.min(rank, nullRank());
        BigInteger count = probes.get(low);
        if (count == null) {
            List<FilterClause> clauses = new ArrayList<>(whole.clauses());
            clauses.add(FilterClause.of(new Condition.Within(score, values(low, nullRank() + 1))));
            try (Reservation scratch = new Reservation(budget)) {
                count = planner.answers(whole.tables(), clauses, List.of(), scratch)
                        .count(scratch);
            }
            if (probes.size() >= MOST_PROBES) {
                probes.tailMap(1).clear();
            }
            probes.put(low, count);
        }
        return count;
    }

    /** Returns the bracket of a position, or null if no answer is there. */
    private @Nullable Bracket bracket(BigInteger position, Budget budget) {
        Bracket bracket = new Bracket(0, nullRank() + 1, BigInteger.ZERO, countAtLeast(0, budget));
        if (position.signum() < 0 || position.compareTo(bracket.end()) >= 0) {
            return null;
        }
        for (Map.Entry<Integer, BigInteger> probe : probes.entrySet()) {
            bracket = narrowed(bracket, probe.getKey(), probe.getValue(), position);
        }
        // An estimate that gains too little is followed by a bisection, which bounds the probes by twice those of that
        // alone.
        boolean bisect = false;
        while (bracket.high() - bracket.low() > 1 && bracket.size().compareTo(sortLimit) > 0) {
            int rank = bisect ? (bracket.low() + bracket.high()) >>> 1 : estimate(bracket, position);
            Bracket next = narrowed(bracket, rank, countAtLeast(rank, budget), position);
            bisect = !bisect && next.size().shiftLeft(1).compareTo(bracket.size()) > 0;
            bracket = next;
        }
        return bracket;
    }

    private static Bracket narrowed(Bracket bracket, int rank, BigInteger count, BigInteger position) {
        if (rank <= bracket.low() || rank >= bracket.high()) {
            return bracket;
        }
        return count.compareTo(position) > 0
                ? new Bracket(rank, bracket.high(), bracket.start(), count)
                : new Bracket(bracket.low(), rank, count, bracket.end());
    }

    /**
     * Aims a little past the position, on the side that is further away. The count of a least of k values grows like the
     * k-th power of the distance from the top, so its k-th root is interpolated.
     */
    private int estimate(Bracket bracket, BigInteger position) {
        boolean endIsFurther = bracket.end().subtract(position).compareTo(position.subtract(bracket.start())) > 0;
        double margin = sortLimit.doubleValue() / 3;
        double aim = Math.max(0, position.doubleValue() + (endIsFurther ? margin : -margin));
        double power = 1.0 / score.variables().size();
        double end = Math.pow(bracket.end().doubleValue(), power);
        double share =
                (end - Math.pow(aim, power)) / (end - Math.pow(bracket.start().doubleValue(), power));
        int rank = (int) (bracket.low() + share * (bracket.high() - bracket.low()));
        return Math.max(bracket.low() + 1, Math.min(bracket.high() - 1, rank));
    }

    private SortedBlock block(Bracket bracket, Reservation held) {
        List<Integer> path = List.of(bracket.low(), bracket.high());
        return blocks.get(path, held, () -> {
            Ranges values = values(bracket.low(), bracket.high());
            if (bracket.size().compareTo(sortLimit) > 0) {
                return blocks.large(whole.within(score, values, held), List.of(), path, held);
            }
            try (Reservation scratch = new Reservation(held);
                    AnswerBuffer buffer =
                            new AnswerBuffer(slots, List.of(new SortKey(score, !scale.mirrored(), true)), scratch)) {
                return blocks.sorted(whole.within(score, values, scratch), buffer.thenByRows(), scratch, held);
            }
        });
    }

    @Override
    public int rankAt(BigInteger position, Budget budget) {
        try (Reservation scratch = new Reservation(budget)) {
            Cursor cursor = cursor(scratch);
            cursor.seek(position);
            return scale.rank(slots.reader(score).read(cursor.rows()));
        }
    }

    @Override
    public Tally tally(Budget budget) {
        Tallies tallies = new Tallies(budget);
        ScoreReader reader = slots.reader(score);
        int[] rows = new int[slots.width()];
        Bracket bracket = bracket(countAtLeast(0, budget).subtract(BigInteger.ONE), budget);
        for (; bracket != null; bracket = bracket(bracket.start().subtract(BigInteger.ONE), budget)) {
            if (bracket.high() - bracket.low() == 1) {
                tallies.add(bracket.low() == nullRank() ? RankedJoin.TOP : bracket.low(), bracket.size());
                continue;
            }
            try (Reservation held = new Reservation(budget)) {
                Cursor cursor = block(bracket, held).cursor(rows, held);
                for (boolean found = cursor.seek(bracket.size().longValue() - 1); found; found = cursor.previous()) {
                    tallies.add(scale.rank(reader.read(rows)), 1);
                }
            }
        }
        return tallies.build();
    }

    @Override
    public Cursor cursor(Budget budget) {
        return new BracketCursor(budget);
    }

    @Override
    public long bytes() {
        return blocks.bytes() + (long) MOST_PROBES * BYTES_PER_PROBE;
    }

    /** Holds one bracket at a time. */
    private final class BracketCursor implements Cursor {
        private final int[] rows = new int[slots.width()];
        private final Budget budget;
        private final Reservation held;
        private Bracket bracket = new Bracket(0, 0, BigInteger.ZERO, BigInteger.ZERO);
        private Cursor inside = new SortedRows(rows);

        BracketCursor(Budget budget) {
            this.budget = budget;
            this.held = new Reservation(budget);
        }

        @Override
        public boolean seek(long position) {
            return seek(BigInteger.valueOf(position));
        }

        @Override
        public boolean seek(BigInteger position) {
            if (position.compareTo(bracket.start()) < 0 || position.compareTo(bracket.end()) >= 0) {
                Bracket found = bracket(position, budget);
                if (found == null) {
                    return false;
                }
                held.close();
                inside = block(found, held).cursor(rows, held);
                bracket = found;
            }
            return inside.seek(position.subtract(bracket.start()));
        }

        @Override
        public boolean next() {
            return inside.next() || seek(bracket.end());
        }

        @Override
        public boolean previous() {
            return inside.previous() || seek(bracket.start().subtract(BigInteger.ONE));
        }

        @Override
        public int[] rows() {
            return rows;
        }
    }
}
