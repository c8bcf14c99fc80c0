package dev.leastwise.engine.answers;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** A cursor of a view. Inside a segment, a move is one move of the ranking's cursor and some arithmetic on longs. */
final class SegmentCursor implements Cursor {
    private final RankedAnswers view;
    private final Cursor inner;
    private final Budget budget;
    private final boolean forward;
    private @Nullable Segment segment;

    /** The answers of the segment after and before the current one. */
    private long ahead;

    private long behind;

    SegmentCursor(RankedAnswers view, Cursor inner, Budget budget) {
        this.view = view;
        this.inner = inner;
        this.budget = budget;
        this.forward = view.view().forward();
    }

    @Override
    public boolean seek(long position) {
        Segment current = segment;
        if (current == null || position < current.narrowStart || position >= current.narrowEnd) {
            return seek(BigInteger.valueOf(position));
        }
        behind = position - current.narrowStart;
        ahead = current.narrowEnd - position - 1;
        return inner.seek(forward ? current.narrowOrigin + behind : current.narrowOrigin - behind);
    }

    @Override
    public boolean seek(BigInteger position) {
        Segment found = view.segmentAt(position, budget);
        if (found == null) {
            return false;
        }
        segment = found;
        BigInteger distance = position.subtract(found.start);
        behind = Segment.steps(distance);
        ahead = Segment.steps(found.end.subtract(position).subtract(BigInteger.ONE));
        return inner.seek(forward ? found.origin.add(distance) : found.origin.subtract(distance));
    }

    @Override
    public boolean next() {
        if (ahead == 0) {
            return segment != null && seek(segment.end);
        }
        ahead--;
        behind++;
        return forward ? inner.next() : inner.previous();
    }

    @Override
    public boolean previous() {
        if (behind == 0) {
            return segment != null && segment.start.signum() > 0 && seek(segment.start.subtract(BigInteger.ONE));
        }
        behind--;
        ahead++;
        return forward ? inner.previous() : inner.next();
    }

    @Override
    public int stepWithinTie(boolean onward, int[][] target, int from, int to) {
        int end = from + (int) Math.min(to - from, onward ? ahead : behind);
        int steps = inner.stepWithinTie(onward == forward, target, from, end);
        ahead -= onward ? steps : -steps;
        behind += onward ? steps : -steps;
        return steps;
    }

    @Override
    public int[] rows() {
        return inner.rows();
    }
}
