package dev.leastwise.engine.ties;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.support.Scope;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Walks the chunks of a large tie. It holds one chunk at a time, and gives its memory back on leaving it. */
final class ChunkCursor implements Cursor {
    private final Blocks blocks;
    private final Tie tie;
    private final List<SortKey> keys;
    private final Chunks chunks;
    private final List<Integer> path;
    private final int[] rows;
    private final Scope scope;
    private int chunk;
    private @Nullable Cursor inside;

    ChunkCursor(
            Blocks blocks, Tie tie, List<SortKey> keys, Chunks chunks, List<Integer> path, int[] rows, Budget budget) {
        this.blocks = blocks;
        this.tie = tie;
        this.keys = keys;
        this.chunks = chunks;
        this.path = path;
        this.rows = rows;
        this.scope = new Scope(budget);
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
            scope.close();
            chunk = target;
            List<Integer> longer =
                    Stream.concat(path.stream(), Stream.of(target)).toList();
            inside = blocks.get(longer, scope, () -> make(longer)).cursor(rows, scope);
        }
        return inside;
    }

    private Block make(List<Integer> name) {
        Score score = keys.get(0).score();
        if (chunks.count(chunk).compareTo(BigInteger.valueOf(blocks.sortLimit(tie))) > 0) {
            return blocks.large(
                    tie.within(score, chunks.values(chunk), scope), keys.subList(1, keys.size()), name, scope);
        }
        try (Scope scratch = new Scope(scope)) {
            return blocks.sorted(tie.within(score, chunks.values(chunk), scratch), keys, scratch, scope);
        }
    }

    @Override
    public int[] rows() {
        return rows;
    }
}
