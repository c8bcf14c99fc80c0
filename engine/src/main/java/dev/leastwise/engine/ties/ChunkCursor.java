package dev.leastwise.engine.ties;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.memory.Reservation;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Walks the chunks of a large tie. It holds one chunk at a time, and gives its memory back on leaving it. */
final class ChunkCursor implements Cursor {
    private final SortedBlocks blocks;
    private final Tie tie;
    private final List<SortKey> keys;
    private final TieChunks chunks;
    private final List<Integer> path;
    private final int[] rows;
    private final Reservation reservation;
    private int chunk;
    private @Nullable Cursor inside;

    ChunkCursor(
            SortedBlocks blocks,
            Tie tie,
            List<SortKey> keys,
            TieChunks chunks,
            List<Integer> path,
            int[] rows,
            Budget budget) {
        this.blocks = blocks;
        this.tie = tie;
        this.keys = keys;
        this.chunks = chunks;
        this.path = path;
        this.rows = rows;
        this.reservation = new Reservation(budget);
    }

    @Override
    public boolean seek(long position) {
        return seek(BigInteger.valueOf(position));
    }

    @Override
    public boolean seek(BigInteger position) {
        int found = chunks.at(position);
        return found < chunks.size() && enter(found).seek(position.subtract(chunks.start(found)));
    }

    @Override
    public boolean next() {
        return inside != null && (inside.next() || seek(chunks.start(chunk + 1)));
    }

    @Override
    public boolean previous() {
        return inside != null
                && (inside.previous() || (chunk > 0 && seek(chunks.start(chunk).subtract(BigInteger.ONE))));
    }

    private Cursor enter(int target) {
        if (inside == null || chunk != target) {
            inside = null;
            reservation.close();
            chunk = target;
            List<Integer> longer =
                    Stream.concat(path.stream(), Stream.of(target)).toList();
            inside = blocks.get(longer, reservation, () -> make(longer)).cursor(rows, reservation);
        }
        return inside;
    }

    private SortedBlock make(List<Integer> name) {
        Score score = keys.get(0).score();
        if (chunks.count(chunk).compareTo(BigInteger.valueOf(blocks.sortLimit(tie))) > 0) {
            return blocks.large(
                    tie.within(score, chunks.values(chunk), reservation),
                    keys.subList(1, keys.size()),
                    name,
                    reservation);
        }
        try (Reservation scratch = new Reservation(reservation)) {
            return blocks.sorted(tie.within(score, chunks.values(chunk), scratch), keys, scratch, reservation);
        }
    }

    @Override
    public int[] rows() {
        return rows;
    }
}
