package dev.leastwise.engine.ties;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.rows.Checkpoint;
import dev.leastwise.engine.rows.ScoreReader;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * Walks a ranking one tie at a time. It finds the ends of a tie by stepping and not by counting, which on a bad path
 * would take passes, and gives up once the tie is too large to sort. Positions are offsets from an anchor, so that
 * they are longs at any size.
 */
final class TieCursor implements Cursor {
    /** A tie is looked for among the remembered ones after this many steps. */
    private static final int PROBE = 64;

    /** A sorted tie is worth remembering from this size. */
    private static final int WORTH_REMEMBERING = 1 << 11;

    private static final int NARROW_BITS = 62;

    private final TieBroken ties;
    private final Cursor base;
    private final ScoreReader first;
    private final AnswerBuffer buffer;
    private final int sortLimit;
    private final Reservation reservation;
    private final int[] rows;
    private final SortedRows sorted;

    private BigInteger anchor = BigInteger.ZERO;
    private long baseAt;
    private boolean baseValid;

    /** The cursor of the current tie. Its positions are those of {@link #large}, or else from start to end. */
    private @Nullable Cursor inside;

    private TieBroken.@Nullable Placed large;
    private long start;
    private long end;

    TieCursor(TieBroken ties, Cursor base, ScoreReader first, AnswerBuffer buffer, int sortLimit, Budget budget) {
        this.ties = ties;
        this.base = base;
        this.first = first;
        this.buffer = buffer;
        this.sortLimit = sortLimit;
        this.reservation = new Reservation(budget);
        this.rows = new int[base.rows().length];
        this.sorted = new SortedRows(rows);
    }

    @Override
    public boolean seek(long position) {
        return seek(BigInteger.valueOf(position));
    }

    @Override
    public boolean seek(BigInteger position) {
        if (inside != null) {
            BigInteger from = large != null ? large.start() : position(start);
            BigInteger to = large != null ? large.end() : position(end);
            if (position.compareTo(from) >= 0 && position.compareTo(to) < 0) {
                return inside.seek(position.subtract(from));
            }
        }
        boolean narrow = position.bitLength() <= NARROW_BITS;
        anchor = narrow ? BigInteger.ZERO : position;
        baseValid = false;
        return enter(narrow ? position.longValue() : 0, false);
    }

    @Override
    public boolean next() {
        return inside != null && (inside.next() || (large != null ? seek(large.end()) : enter(end, true)));
    }

    @Override
    public boolean previous() {
        if (inside == null || inside.previous()) {
            return inside != null;
        }
        if (large != null) {
            return large.start().signum() > 0 && seek(large.start().subtract(BigInteger.ONE));
        }
        return !atOrigin(start) && enter(start - 1, false);
    }

    private BigInteger position(long offset) {
        return anchor.add(BigInteger.valueOf(offset));
    }

    private boolean atOrigin(long offset) {
        return offset == 0 && anchor.signum() == 0;
    }

    /** Moves to an answer in another tie, which {@code startsTie} says is known to begin there. */
    private boolean enter(long offset, boolean startsTie) {
        inside = null;
        if (large != null) {
            large = null;
            reservation.close();
        }
        if (!moveBase(offset)) {
            return false;
        }
        int value = first.read(base.rows());
        start = offset;
        while (!startsTie && !atOrigin(start) && moveBase(start - 1) && first.read(base.rows()) == value) {
            start--;
            if (servedElsewhere(value, offset - start, offset)) {
                return true;
            }
        }
        buffer.clear();
        for (end = start; moveBase(end) && first.read(base.rows()) == value; end++) {
            if (servedElsewhere(value, end - start, offset)) {
                return true;
            }
            buffer.add(base.rows());
        }
        int[] answers = buffer.sorted();
        if (buffer.size() >= WORTH_REMEMBERING) {
            ties.remember(value, position(start), answers, buffer.size(), reservation);
        }
        inside = sorted.over(answers, buffer.size());
        return sorted.seek(offset - start);
    }

    /** Moves into a remembered or a large tie, if this is one. It is known to hold more than {@code seen} answers. */
    private boolean servedElsewhere(int value, long seen, long offset) {
        TieBroken.Placed tie =
                seen >= sortLimit ? ties.large(value, reservation) : seen == PROBE ? ties.recall(value) : null;
        if (tie == null) {
            return false;
        }
        if (tie.end().subtract(tie.start()).compareTo(BigInteger.valueOf(sortLimit)) > 0) {
            large = tie;
        } else {
            start = tie.start().subtract(anchor).longValue();
            end = tie.end().subtract(anchor).longValue();
        }
        inside = tie.cursor(rows, reservation);
        return inside.seek(position(offset).subtract(tie.start()));
    }

    /** Steps to an offset, which is never more than a small tie away, or seeks it if the base is on no answer. */
    private boolean moveBase(long offset) {
        boolean found = true;
        if (!baseValid) {
            found = base.seek(position(offset));
            baseAt = offset;
        }
        baseValid = false;
        while (found && baseAt != offset) {
            found = baseAt < offset ? base.next() : base.previous();
            baseAt += baseAt < offset ? 1 : -1;
            Checkpoint.check(reservation, baseAt);
        }
        baseValid = found;
        return found;
    }

    @Override
    public int[] rows() {
        return rows;
    }
}
