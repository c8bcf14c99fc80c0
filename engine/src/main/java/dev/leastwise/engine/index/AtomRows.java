package dev.leastwise.engine.index;

/** Items that are the rows of an atom. */
final class AtomRows extends Items {
    AtomRows(int atom, Link[] links) {
        super(atom, new Node[0], links);
    }

    @Override
    void open(int item, EntrySpan[] spans) {
        openLinks(item, spans);
    }

    @Override
    long weight(int item) {
        return weightOfLinks(item);
    }
}
