package dev.leastwise.engine.ties;

import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.answers.MappedCursor;
import dev.leastwise.engine.grouping.ExactSums;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.LruCache;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.rows.RowMap;
import dev.leastwise.engine.rows.Slots;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the blocks of one query, and remembers the recent ones. A block is named by the path of splits to it. */
final class SortedBlocks {
    /** What a block is charged beyond its arrays, so that the number of blocks is bounded too. */
    private static final long OVERHEAD = 1 << 12;

    private final Slots slots;
    private final TiePlanner planner;
    private final int small;
    private final LruCache<List<Integer>, SortedBlock> recent;

    SortedBlocks(Slots slots, TiePlanner planner, int small, long capacity) {
        this.slots = slots;
        this.planner = planner;
        this.small = small;
        this.recent = new LruCache<>(capacity);
    }

    long bytes() {
        return recent.capacity();
    }

    int sortLimit(Tie tie) {
        return TieSizes.sortLimit(tie.rowCount(), slots.width(), small);
    }

    @Nullable
    SortedBlock recall(List<Integer> path) {
        return recent.get(path);
    }

    /** Returns a remembered block, or makes one. What it holds stays reserved in {@code reservation}. */
    SortedBlock get(List<Integer> path, Reservation reservation, Supplier<SortedBlock> maker) {
        SortedBlock block = recent.get(path);
        if (block == null) {
            long before = reservation.reserved();
            block = maker.get();
            remember(path, block, reservation.reserved() - before);
        }
        return block;
    }

    void remember(List<Integer> path, SortedBlock block, long bytes) {
        recent.put(path, block, bytes + OVERHEAD);
    }

    /** Returns the answers of a large tie by some keys, without storing them. */
    SortedBlock large(Tie tie, List<SortKey> keys, List<Integer> path, Budget budget) {
        int holder =
                keys.isEmpty() ? -1 : tie.graph().holder(keys.get(0).score().variables());
        if (holder >= 0 && tie.rowCount() > small) {
            try (Reservation scratch = new Reservation(budget)) {
                ExactSums weights = planner.participation(tie.tables(), tie.clauses(), holder, scratch);
                if (weights != null) {
                    TieChunks chunks =
                            new TieChunks(tie.tables().get(holder), keys.get(0), weights, sortLimit(tie), budget);
                    return (rows, share) -> new ChunkCursor(this, tie, keys, chunks, path, rows, share);
                }
            }
        }
        Answers answers = planner.answers(tie.tables(), tie.clauses(), keys, budget);
        RowMap same = RowMap.identity(slots.width());
        return (rows, share) -> new MappedCursor(answers.cursor(share), same, rows);
    }

    /** Returns the answers of a small tie, sorted in memory. */
    SortedBlock sorted(Tie tie, List<SortKey> keys, Reservation scratch, Budget budget) {
        try (AnswerBuffer buffer = new AnswerBuffer(slots, keys, scratch)) {
            return sorted(tie, buffer, scratch, budget);
        }
    }

    SortedBlock sorted(Tie tie, AnswerBuffer buffer, Reservation scratch, Budget budget) {
        Cursor cursor =
                planner.answers(tie.tables(), tie.clauses(), List.of(), scratch).cursor(scratch);
        for (boolean found = cursor.seek(0); found; found = cursor.next()) {
            buffer.add(cursor.rows());
        }
        return SortedRows.block(
                buffer.sortInto(Allocate.ints(budget, (long) buffer.size() * slots.width())), buffer.size());
    }
}
