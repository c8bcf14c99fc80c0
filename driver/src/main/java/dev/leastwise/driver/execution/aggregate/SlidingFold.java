package dev.leastwise.driver.execution.aggregate;

import dev.leastwise.driver.execution.cursor.Positions;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of a span of rows that slides forwards, in constant time for each row on average. The span is cut in two. The
 * front has the state of each of its suffixes, and the back has one state. When the front runs out, the back becomes it.
 */
final class SlidingFold<S> {
    private final Fold<S> fold;
    private final FrameRows rows;
    private final Holding held;

    /** Entry i is the state of the i + 1 rows before {@code middle}. */
    private final List<@Nullable S> front = new ArrayList<>();

    private long frontBytes;
    private @Nullable S back;
    private BigInteger middle = BigInteger.ZERO;
    private BigInteger end = BigInteger.ZERO;

    private SlidingFold(Fold<S> fold, FrameRows rows) {
        this.fold = fold;
        this.rows = rows;
        this.held = new Holding(rows.budget());
    }

    static <S> FrameAggregate of(Fold<S> fold, FrameRows rows) {
        List<SlidingFold<S>> slides = new ArrayList<>();
        return frame -> {
            S state = null;
            for (int i = 0; i < frame.size(); i++) {
                if (i == slides.size()) {
                    slides.add(new SlidingFold<>(fold, rows));
                }
                state = fold.combineAny(
                        state,
                        slides.get(i).over(frame.get(i).from(), frame.get(i).end()));
            }
            return fold.result(state);
        };
    }

    private @Nullable S over(BigInteger from, BigInteger to) {
        if (from.compareTo(end) >= 0 || to.compareTo(end) < 0) {
            cutAt(from);
        } else if (from.compareTo(middle) > 0) {
            cutAt(to);
        }
        for (; end.compareTo(to) < 0; end = end.add(BigInteger.ONE)) {
            back = fold.combineAny(back, stateAt(end));
        }
        long inFront = Positions.saturate(middle.subtract(from));
        while (front.size() < inFront) {
            S suffix = fold.combineAny(
                    stateAt(middle.subtract(BigInteger.valueOf(front.size() + 1L))),
                    front.isEmpty() ? null : front.get(front.size() - 1));
            long bytes = Long.BYTES + (suffix == null ? 0 : fold.bytes(suffix));
            held.add(bytes);
            frontBytes += bytes;
            front.add(suffix);
        }
        return fold.combineAny(inFront == 0 ? null : front.get((int) inFront - 1), back);
    }

    private void cutAt(BigInteger position) {
        held.add(-frontBytes);
        frontBytes = 0;
        front.clear();
        back = null;
        middle = position;
        end = position;
    }

    private @Nullable S stateAt(BigInteger position) {
        return rows.read(position) ? fold.ofRow(rows.value(), rows.once()) : null;
    }
}
