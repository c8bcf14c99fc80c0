package dev.leastwise.engine.ties;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.answers.ForwardingRanking;
import dev.leastwise.engine.answers.RankScale;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.rows.Slots;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A ranking whose ties are ordered by further keys. The counts are those of the ranking itself. */
public final class TieBroken extends ForwardingRanking {
    private static final long MIN_REMEMBERED_BYTES = 1 << 20;

    /** Room for two large ties as counts, or for one as a union of indexes if a key spans tables. */
    private static final int COUNT_BYTES_PER_ROW = 12;

    private static final int INDEX_BYTES_PER_ROW = 64;

    private final Ranking base;
    private final RankScale scale;
    private final Tie whole;
    private final Slots slots;
    private final Score first;
    private final List<SortKey> further;
    private final SortedBlocks blocks;

    /**
     * What is to be ordered.
     *
     * @param first the score that the ranking lists by
     * @param further the other keys, as they run when the ranking is read forwards
     * @param small ties of this size are always sorted in memory
     * @param mayBeLarge false if none is larger, so that nothing is worth remembering
     */
    public record Order(Score first, List<SortKey> further, int small, boolean mayBeLarge) {}

    public TieBroken(Ranking base, RankScale scale, Tie whole, Slots slots, Order order, TiePlanner planner) {
        super(base);
        this.base = base;
        this.scale = scale;
        this.whole = whole;
        this.slots = slots;
        this.first = order.first();
        this.further = order.further();
        boolean local = further.stream()
                .allMatch(key -> whole.graph().holder(key.score().variables()) >= 0);
        long capacity =
                Math.max(MIN_REMEMBERED_BYTES, whole.rowCount() * (local ? COUNT_BYTES_PER_ROW : INDEX_BYTES_PER_ROW));
        this.blocks = new SortedBlocks(slots, planner, order.small(), order.mayBeLarge() ? capacity : 0);
    }

    /** A whole tie, and the positions that it covers. */
    record Placed(BigInteger start, BigInteger end, SortedBlock block) implements SortedBlock {
        @Override
        public Cursor cursor(int[] rows, Budget budget) {
            return block.cursor(rows, budget);
        }
    }

    @Nullable
    Placed recall(int value) {
        return (Placed) blocks.recall(List.of(value));
    }

    /** Remembers a tie that a cursor has sorted, if there is room for one. */
    void remember(int value, BigInteger start, int[] sorted, int size, Budget budget) {
        long bytes = (long) Integer.BYTES * size * slots.width();
        if (bytes < blocks.bytes() && bytes < budget.available()) {
            SortedBlock copy = SortedRows.block(Arrays.copyOf(sorted, size * slots.width()), size);
            blocks.remember(List.of(value), new Placed(start, start.add(BigInteger.valueOf(size)), copy), bytes);
        }
    }

    /** Returns the tie in which the first key has {@code value}, which is too large to sort. */
    Placed large(int value, Reservation reservation) {
        List<Integer> path = List.of(value);
        return (Placed) blocks.get(path, reservation, () -> {
            RankScale.Slice ranks = new RankScale.Slice(scale.rank(value), scale.rank(value));
            Tie tie = whole.within(
                    first, value == Atom.NULL ? Ranges.ONLY_NULL : Ranges.of(value, value + 1), reservation);
            return new Placed(
                    ranks.start(base, reservation),
                    ranks.end(base, reservation),
                    blocks.large(tie, further, path, reservation));
        });
    }

    @Override
    public Cursor cursor(Budget budget) {
        return new TieCursor(
                this,
                base.cursor(budget),
                slots.reader(first),
                new AnswerBuffer(slots, further, budget),
                blocks.sortLimit(whole),
                budget);
    }

    @Override
    public long bytes() {
        return base.bytes() + blocks.bytes();
    }
}
