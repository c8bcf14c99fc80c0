package dev.leastwise.engine.index;

import dev.leastwise.engine.ranking.Saturating;
import org.jspecify.annotations.Nullable;

/** Items that are the rows of an atom. */
final class AtomRows extends Items {
    AtomRows(int atom, Link[] links, @Nullable Choice choice) {
        super(atom, new Node[0], links, choice);
    }

    @Override
    void open(int item, EntrySpan[] spans) {
        openLinks(item, spans);
    }

    @Override
    long weight(int item) {
        return choice == null ? weightOfLinks(item) : Saturating.times(choice.weight(item), weightOfLinks(item));
    }
}
