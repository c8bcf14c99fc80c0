package dev.leastwise.engine.index;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.ranking.EntryRanks;
import dev.leastwise.engine.ranking.Ranking;
import org.jspecify.annotations.Nullable;

/** A built index: the root's only group lists all answers. */
final class Index extends EntryRanks implements Ranking {
    final Node root;
    private final int width;
    private final long bytes;

    Index(Node root, int @Nullable [] ranks, int width, long bytes) {
        super(root.counts, ranks, 0, root.size());
        this.root = root;
        this.width = width;
        this.bytes = bytes;
    }

    @Override
    public Cursor cursor(Budget budget) {
        return new IndexCursor(root, width);
    }

    @Override
    public long bytes() {
        return bytes;
    }
}
