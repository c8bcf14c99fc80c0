package dev.leastwise.driver.execution.cursor;

import java.math.BigInteger;
import java.util.List;

/** Some stretches of another cursor's rows: LIMIT and OFFSET, or a filter on the position. */
public final class SliceCursor extends ForwardingCursor {
    private final List<Span> spans;
    private int span;

    /** How many rows of the current span lie before and after the current one. */
    private long before;

    private long after;

    private final ReadAhead readAhead;

    /** The index of the stretch when rows were lent, or -1 if none are. */
    private int lentAt = -1;

    /** Takes spans that are disjoint, ascending and not empty. */
    public SliceCursor(RowCursor inner, List<Span> spans) {
        super(inner);
        this.spans = spans;
        this.readAhead = inner.readAhead();
    }

    @Override
    public BigInteger count() {
        BigInteger all = inner.count();
        BigInteger count = BigInteger.ZERO;
        for (Span each : spans) {
            BigInteger end = each.to() == null ? all : each.to().min(all);
            count = count.add(end.subtract(each.from()).max(BigInteger.ZERO));
        }
        return count;
    }

    @Override
    public boolean seek(long position) {
        return seek(BigInteger.valueOf(position));
    }

    @Override
    public boolean seek(BigInteger position) {
        BigInteger rest = position;
        for (int i = 0; i < spans.size(); i++) {
            BigInteger target = spans.get(i).from().add(rest);
            BigInteger end = spans.get(i).to();
            if (end == null || target.compareTo(end) < 0) {
                return enter(i, target);
            }
            rest = target.subtract(end);
        }
        return false;
    }

    @Override
    public boolean next() {
        takeBack();
        if (after == 0) {
            return span + 1 < spans.size()
                    && enter(span + 1, spans.get(span + 1).from());
        }
        before++;
        after--;
        return inner.next();
    }

    @Override
    public boolean previous() {
        takeBack();
        if (before == 0) {
            return span > 0 && enter(span - 1, spans.get(span - 1).end().subtract(BigInteger.ONE));
        }
        before--;
        after++;
        return inner.previous();
    }

    @Override
    public int lend() {
        takeBack();
        int rows = (int) Math.min(after, inner.lend());
        lentAt = rows > 0 ? readAhead.index : -1;
        return rows;
    }

    /** Counts the steps that were taken over lent rows. */
    private void takeBack() {
        if (lentAt >= 0) {
            before += readAhead.index - lentAt;
            after -= readAhead.index - lentAt;
            lentAt = -1;
        }
    }

    private boolean enter(int index, BigInteger target) {
        BigInteger end = spans.get(index).to();
        span = index;
        lentAt = -1;
        before = steps(target.subtract(spans.get(index).from()));
        after = end == null ? Long.MAX_VALUE / 2 : steps(end.subtract(target).subtract(BigInteger.ONE));
        return target.bitLength() < Long.SIZE ? inner.seek(target.longValue()) : inner.seek(target);
    }

    /** Caps a distance where stepping can neither exhaust nor overflow it. */
    private static long steps(BigInteger distance) {
        return Math.min(Positions.saturate(distance), Long.MAX_VALUE / 2);
    }
}
