package dev.leastwise.engine.answers;

import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Distribution;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Tally;
import dev.leastwise.engine.memory.LruCache;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.Tallies;
import dev.leastwise.engine.rows.ScoreReader;
import java.math.BigInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The candidates that pass a test, in their order. Nothing is scanned until it is asked for. */
public final class ScannedAnswers implements Answers {
    /** Views are made anew for each statement, so their checkpoints are kept by what they show. */
    private static final int REMEMBERED_VIEWS = 8;

    /** The most that the checkpoints of a scan and its views hold. */
    public static final long BYTES = REMEMBERED_VIEWS * ScanLandmarks.BYTES;

    private final RankedAnswers candidates;
    private final Supplier<Predicate<int[]>> tests;
    private final ScoreReader score;
    private final LruCache<RankView, ScanLandmarks> views;
    private final ScanLandmarks landmarks;

    /** @param score reads the first sort key */
    public ScannedAnswers(RankedAnswers candidates, Supplier<Predicate<int[]>> tests, ScoreReader score) {
        this(candidates, tests, score, new LruCache<>(REMEMBERED_VIEWS));
    }

    private ScannedAnswers(
            RankedAnswers candidates,
            Supplier<Predicate<int[]>> tests,
            ScoreReader score,
            LruCache<RankView, ScanLandmarks> views) {
        this.candidates = candidates;
        this.tests = tests;
        this.score = score;
        this.views = views;
        this.landmarks = views.get(candidates.view(), view -> new ScanLandmarks());
    }

    private ScannedAnswers with(RankView view) {
        return new ScannedAnswers(candidates.with(view), tests, score, views);
    }

    @Override
    public BigInteger count(Budget budget) {
        if (landmarks.count() < 0) {
            try (Reservation reservation = new Reservation(budget)) {
                cursor(reservation).seek(Long.MAX_VALUE);
            }
        }
        return BigInteger.valueOf(landmarks.count());
    }

    @Override
    public Cursor cursor(Budget budget) {
        return new ScanCursor(candidates.cursor(budget), tests.get(), landmarks, budget);
    }

    @Override
    public Answers reversed() {
        return with(candidates.view().reversed());
    }

    @Override
    public Answers withNullsFirst(boolean first) {
        return with(candidates.view().withNullsFirst(first));
    }

    @Override
    public Answers within(Ranges values) {
        return with(candidates.view().within(values));
    }

    @Override
    public Distribution distribution() {
        return new Scanned();
    }

    @Override
    public long bytes() {
        return candidates.bytes();
    }

    /** Answers each question from a view, whose checkpoints make a second question cheap. */
    private final class Scanned implements Distribution {
        private ScannedAnswers ascending(Ranges values) {
            return with(new RankView(
                            candidates.scale().mirrored(),
                            true,
                            candidates.view().values())
                    .within(values));
        }

        @Override
        public BigInteger count(Ranges values, Budget budget) {
            return (values.equals(Ranges.ALL) ? ScannedAnswers.this : ascending(values)).count(budget);
        }

        @Override
        public int valueAt(BigInteger position, Budget budget) {
            try (Reservation reservation = new Reservation(budget)) {
                Cursor cursor = ascending(Ranges.NOT_NULL).cursor(reservation);
                if (position.signum() < 0 || !cursor.seek(position)) {
                    throw new IndexOutOfBoundsException("No score at position " + position);
                }
                return score.read(cursor.rows());
            }
        }

        @Override
        public Tally tally(Budget budget) {
            Tallies tally = new Tallies(budget);
            try (Reservation reservation = new Reservation(budget)) {
                Cursor cursor = ascending(Ranges.ALL).cursor(reservation);
                for (boolean found = cursor.seek(0); found; found = cursor.next()) {
                    tally.add(score.read(cursor.rows()), 1);
                }
            }
            return tally.build();
        }
    }
}
