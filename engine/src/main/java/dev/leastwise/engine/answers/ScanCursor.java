package dev.leastwise.engine.answers;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import java.math.BigInteger;
import java.util.function.Predicate;

/** Walks the candidates and stops at those that pass. Positions are longs, as no scan gets further. */
final class ScanCursor implements Cursor {
    private final Cursor candidates;
    private final int[] rows;
    private final Predicate<int[]> test;
    private final ScanLandmarks landmarks;
    private final Budget budget;
    private long candidate;

    /** The number of answers before {@link #candidate}. */
    private long passed;

    private boolean onAnswer;

    ScanCursor(Cursor candidates, Predicate<int[]> test, ScanLandmarks landmarks, Budget budget) {
        this.candidates = candidates;
        this.rows = candidates.rows();
        this.test = test;
        this.landmarks = landmarks;
        this.budget = budget;
    }

    @Override
    public boolean seek(long position) {
        long count = landmarks.count();
        if (count >= 0 && position >= count) {
            onAnswer = false;
            return false;
        }
        ScanLandmarks.Checkpoint start = landmarks.before(position);
        if (onAnswer && passed > position && passed - position < position - start.passed()) {
            while (passed > position) {
                previous();
            }
            return true;
        }
        if (onAnswer && passed <= position && candidate >= start.candidate()) {
            return passed == position || (leave() && scanTo(position));
        }
        onAnswer = false;
        candidate = start.candidate();
        passed = start.passed();
        return (candidates.seek(candidate) || finish()) && scanTo(position);
    }

    @Override
    public boolean seek(BigInteger position) {
        return seek(position.bitLength() < Long.SIZE ? position.longValue() : Long.MAX_VALUE);
    }

    @Override
    public boolean next() {
        return leave() && scanTo(passed);
    }

    /** Moves off the current answer to the next candidate. */
    private boolean leave() {
        onAnswer = false;
        passed++;
        return advance();
    }

    /** Goes on from a candidate that has not been tested. */
    private boolean scanTo(long position) {
        do {
            if (test.test(rows)) {
                if (passed == position) {
                    onAnswer = true;
                    return true;
                }
                passed++;
            }
        } while (advance());
        return false;
    }

    private boolean advance() {
        if (!candidates.next()) {
            return finish();
        }
        if (++candidate % ScanLandmarks.FIRST_STRIDE == 0) {
            landmarks.offer(candidate, passed);
            budget.checkpoint();
        }
        return true;
    }

    private boolean finish() {
        landmarks.finish(passed);
        return false;
    }

    @Override
    public boolean previous() {
        onAnswer = false;
        while (passed > 0 && candidates.previous()) {
            if (--candidate % ScanLandmarks.FIRST_STRIDE == 0) {
                budget.checkpoint();
            }
            if (test.test(rows)) {
                passed--;
                onAnswer = true;
                return true;
            }
        }
        return false;
    }

    @Override
    public int[] rows() {
        return rows;
    }
}
