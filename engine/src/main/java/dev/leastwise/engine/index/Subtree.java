package dev.leastwise.engine.index;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A node of an index without rectangles, for a search from outside. Its entries stand in buckets, one for each key. An
 * entry leads to a span of one bucket in each child, and no span is empty. For one thread.
 */
public final class Subtree {
    private final SubtreeShape shape;
    private final Node node;
    private final List<Subtree> children;
    private final EntrySpan[] spans;
    private final int arms;
    private final boolean[] varying;
    private EntrySpan span = new EntrySpan();
    private int bucket;

    Subtree(SubtreeShape shape, Node node) {
        this.shape = shape;
        this.node = node;
        this.children = IntStream.range(0, node.items.children.length)
                .mapToObj(i -> new Subtree(shape.children().get(i), node.items.children[i]))
                .toList();
        this.spans = EntrySpan.array(children.size());
        this.arms = spans.length - node.items.links.length;
        this.varying = new boolean[spans.length];
        for (int i = 0; i < varying.length; i++) {
            varying[i] = i < arms
                    || node.items.links[i - arms].cuts()
                    || !shape.key().containsAll(shape.children().get(i).key());
        }
    }

    public SubtreeShape shape() {
        return shape;
    }

    public List<Subtree> children() {
        return children;
    }

    public int buckets() {
        return node.starts.length - 1;
    }

    /** Returns the first entry of a bucket, which is also the end of the one before. */
    public int start(int bucket) {
        return node.starts[bucket];
    }

    /** Returns the row of the atom that an entry is. */
    public int row(int entry) {
        return node.item(entry);
    }

    /** Returns false only if all entries of a bucket have the same span in a child. */
    public boolean spanVaries(int child) {
        return varying[child];
    }

    /** Reads the links of some entries into scratch, in a loop whose cache misses overlap. Opening them then meets none. */
    public void fetch(int child, int from, int to, int[] scratch) {
        if (!(node.items instanceof Products)) {
            Link link = node.items.links[child];
            for (int entry = from; entry < to; entry++) {
                int row = node.item(entry);
                scratch[entry - from] = link.groups[row] + link.from(row) + link.to(row);
            }
        }
    }

    /** Finds an entry's span in a child, for the three methods that follow. */
    public void open(int entry, int child) {
        int item = node.item(entry);
        int source = node.items instanceof Products products ? products.source(item) : item;
        span = spans[child];
        if (child < arms) {
            node.items.open(item, spans);
            bucket = source;
        } else {
            Link link = node.items.links[child - arms];
            link.open(source, span);
            bucket = link.groups[source];
        }
    }

    public int bucket() {
        return bucket;
    }

    public int from() {
        return span.from;
    }

    public int to() {
        return span.to;
    }
}
