package dev.leastwise.driver.format.parquet;

import dev.leastwise.driver.format.parquet.metadata.CorruptData;
import dev.leastwise.driver.format.parquet.metadata.LeafChunk;
import dev.leastwise.driver.format.parquet.metadata.OpenFile;
import dev.leastwise.driver.format.parquet.metadata.RowGroup;
import dev.leastwise.driver.format.parquet.metadata.SchemaNode;
import dev.leastwise.engine.Budget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The cursors over the leaves of one nested column, which together stand at one of its values. */
final class Leaves {
    /** About what a number, or a null, and its punctuation take in JSON. */
    private static final int ENTRY_BYTES = 16;

    private final int firstLeaf;
    private final LeafCursor[] cursors;
    private long rowsLeft;

    Leaves(OpenFile file, SchemaNode column, RowGroup group, Budget budget, ColumnWarnings warnings) {
        firstLeaf = column.firstLeaf();
        rowsLeft = group.rows();
        cursors = new LeafCursor[column.leafCount()];
        long[][] weights = new long[cursors.length][];
        weigh(column, new long[] {ENTRY_BYTES}, weights);
        for (SchemaNode leaf : column.leaves()) {
            int index = leaf.firstLeaf() - firstLeaf;
            LeafChunk chunk = group.chunksOf(leaf).get(0);
            cursors[index] = new LeafCursor(file, leaf, chunk, weights[index], budget, warnings);
        }
    }

    /**
     * Finds what an entry of each leaf weighs at each definition level. JSON has a member's name wherever its group is
     * present, and that counts with the member's first leaf.
     */
    private void weigh(SchemaNode node, long[] inherited, long[][] weights) {
        long[] own = extend(inherited, node.definition());
        weights[node.firstLeaf() - firstLeaf] = own;
        for (SchemaNode child : node.children()) {
            long[] above =
                    extend(child.firstLeaf() == node.firstLeaf() ? own : new long[] {ENTRY_BYTES}, node.definition());
            above[node.definition()] += child.name().length();
            weigh(child, above, weights);
        }
    }

    private static long[] extend(long[] byLevel, int lastLevel) {
        long[] longer = Arrays.copyOf(byLevel, lastLevel + 1);
        Arrays.fill(longer, byLevel.length, longer.length, byLevel[byLevel.length - 1]);
        return longer;
    }

    boolean isAbsent(SchemaNode node) {
        return cursor(node).definition() < node.definition();
    }

    /** Moves past a field if it is absent, and returns whether it is. It then has one entry in each of its leaves. */
    boolean passIfAbsent(SchemaNode node) {
        if (!isAbsent(node)) {
            return false;
        }
        for (int i = 0; i < node.leafCount(); i++) {
            LeafCursor leaf = cursors[node.firstLeaf() - firstLeaf + i];
            CorruptData.unless(leaf.definition() < node.definition(), "its parts differ on whether a value is there");
            leaf.advance();
        }
        return true;
    }

    /** Returns the value of a leaf in stored form, or null, and moves past it. */
    @Nullable
    Object take(SchemaNode leaf) {
        LeafCursor cursor = cursor(leaf);
        Object stored = cursor.value();
        cursor.advance();
        return stored;
    }

    /** Returns whether a repeated field, one occurrence of which has just been passed, has another. */
    boolean repeats(SchemaNode repeated) {
        return cursor(repeated).repetition() == repeated.repetition();
    }

    /** Moves past a row, and returns its weight. */
    long skipRow() {
        for (LeafCursor leaf : cursors) {
            leaf.skipRow();
        }
        return endRow();
    }

    /**
     * Checks that a whole row has been passed, and returns its weight: about the length of its JSON, and the same
     * whether the row was read or skipped.
     */
    long endRow() {
        rowsLeft--;
        long weight = 0;
        for (LeafCursor leaf : cursors) {
            CorruptData.unless(
                    rowsLeft == 0 ? !leaf.hasMore() : leaf.repetition() == 0, "its parts differ on where a row ends");
            weight += leaf.takeWeight();
        }
        return weight;
    }

    private LeafCursor cursor(SchemaNode node) {
        return cursors[node.firstLeaf() - firstLeaf];
    }
}
