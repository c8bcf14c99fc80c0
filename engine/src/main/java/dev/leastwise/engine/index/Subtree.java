package dev.leastwise.engine.index;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A node of an index without rectangles, for a search from outside. Its entries stand in buckets, one for each key. An
 * entry leads to a span of one bucket in each child, and no span is empty. For one thread.
 */
public final class Subtree {
    private final Outline outline;
    private final Node node;
    private final List<Subtree> children;
    private final EntrySpan[] spans;
    private int source;

    Subtree(Outline outline, Node node) {
        this.outline = outline;
        this.node = node;
        this.children = IntStream.range(0, node.items.children.length)
                .mapToObj(i -> new Subtree(outline.children().get(i), node.items.children[i]))
                .toList();
        this.spans = EntrySpan.array(children.size());
    }

    public Outline outline() {
        return outline;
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

    /** Finds the spans of an entry, for the three methods that follow. */
    public void open(int entry) {
        int item = node.item(entry);
        node.items.open(item, spans);
        source = node.items instanceof Products products ? products.source(item) : item;
    }

    public int bucketIn(int child) {
        int link = child - (spans.length - node.items.links.length);
        return link < 0 ? source : node.items.links[link].groups[source];
    }

    public int fromIn(int child) {
        return spans[child].from;
    }

    public int toIn(int child) {
        return spans[child].to;
    }
}
