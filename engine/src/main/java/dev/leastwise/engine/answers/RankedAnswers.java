package dev.leastwise.engine.answers;

import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Distribution;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Slices of one ranking, read forwards or backwards. Every view is one more instance over the same ranking, so views
 * never stack. The bounds of a slice are counted when a cursor first reaches it.
 */
public final class RankedAnswers implements Answers {
    private final Ranking ranking;
    private final RankScale scale;
    private final long bytes;
    private final RankView view;
    private final List<RankScale.Slice> slices;

    /** The segments that are known, which are the first {@code resolved}. Any thread may write one, as all agree. */
    private final Segment[] segments;

    private final AtomicInteger resolved = new AtomicInteger();

    /** @param bytes the memory that the ranking holds, with all that was made for it */
    public RankedAnswers(Ranking ranking, RankScale scale, RankView view, long bytes) {
        this.ranking = ranking;
        this.scale = scale;
        this.bytes = bytes;
        this.view = view;
        this.slices = scale.slices(view.values(), view.nullsFirst() == view.forward());
        if (!view.forward()) {
            Collections.reverse(slices);
        }
        this.segments = new Segment[slices.size()];
    }

    RankView view() {
        return view;
    }

    RankScale scale() {
        return scale;
    }

    RankedAnswers with(RankView other) {
        return other.equals(view) ? this : new RankedAnswers(ranking, scale, other, bytes);
    }

    private Segment segment(int index, Budget budget) {
        for (int next = resolved.get(); next <= index; next = resolved.accumulateAndGet(next + 1, Math::max)) {
            budget.checkpoint();
            RankScale.Slice slice = slices.get(next);
            BigInteger offset = next == 0 ? BigInteger.ZERO : segments[next - 1].end;
            segments[next] =
                    new Segment(offset, slice.start(ranking, budget), slice.end(ranking, budget), view.forward());
        }
        return segments[index];
    }

    /** Returns the segment that holds a position, or null if it is past the end. */
    @Nullable
    Segment segmentAt(BigInteger position, Budget budget) {
        int low = 0;
        int high = resolved.get();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (segments[middle].end.compareTo(position) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        while (low < segments.length && segment(low, budget).end.compareTo(position) <= 0) {
            low++;
        }
        return low < segments.length ? segments[low] : null;
    }

    @Override
    public BigInteger count(Budget budget) {
        if (view.values().equals(Ranges.ALL)) {
            return ranking.countAtLeast(0, budget);
        }
        return segments.length == 0 ? BigInteger.ZERO : segment(segments.length - 1, budget).end;
    }

    @Override
    public Cursor cursor(Budget budget) {
        Cursor cursor = ranking.cursor(budget);
        boolean whole = slices.equals(List.of(new RankScale.Slice(0, RankedJoin.TOP)));
        return whole && view.forward() ? cursor : new SegmentCursor(this, cursor, budget);
    }

    @Override
    public Answers reversed() {
        return with(view.reversed());
    }

    @Override
    public Answers withNullsFirst(boolean first) {
        return with(view.withNullsFirst(first));
    }

    @Override
    public Answers within(Ranges values) {
        return with(view.within(values));
    }

    @Override
    public Distribution distribution() {
        return new RankDistribution(ranking, scale, view.values());
    }

    @Override
    public long bytes() {
        return bytes;
    }
}
