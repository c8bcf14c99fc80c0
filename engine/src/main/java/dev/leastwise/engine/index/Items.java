package dev.leastwise.engine.index;

import dev.leastwise.engine.ranking.Saturating;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the entries of a node stand for. The answers of an item are the product of one span of each child. */
abstract sealed class Items permits AtomRows, Products {
    /** The atom whose rows the items are, or {@link Factor#NO_ATOM}. */
    final int atom;
    /** The arms, and then the children of the links. */
    final Node[] children;

    final Link[] links;

    /** Multiplies the answers of each row, if the rows are pivots. */
    final @Nullable Choice choice;

    Items(int atom, Node[] arms, Link[] links, @Nullable Choice choice) {
        this.choice = choice;
        this.atom = atom;
        this.links = links;
        this.children = Arrays.copyOf(arms, arms.length + links.length);
        for (int i = 0; i < links.length; i++) {
            children[arms.length + i] = links[i].child;
        }
    }

    /** Sets the item's span in each child. None is empty. */
    abstract void open(int item, EntrySpan[] spans);

    /** Returns the number of the item's answers, or {@link Saturating#OVERFLOW}. */
    abstract long weight(int item);

    /** Returns whether a link holds on to this array. */
    final boolean reads(int[] column) {
        for (Link link : links) {
            if (link.groups == column) {
                return true;
            }
        }
        return false;
    }

    final void openLinks(int source, EntrySpan[] spans) {
        int first = children.length - links.length;
        for (int i = 0; i < links.length; i++) {
            links[i].open(source, spans[first + i]);
        }
    }

    final long weightOfLinks(int source) {
        long weight = 1;
        for (Link link : links) {
            weight = Saturating.times(weight, link.weight(source));
        }
        return weight;
    }

    /** Returns the number of answers in the spans that {@link #open} has set. */
    final BigInteger wideWeight(EntrySpan[] spans) {
        BigInteger weight = BigInteger.ONE;
        for (int i = 0; i < spans.length; i++) {
            weight = weight.multiply(spans[i].wideBefore(children[i].counts, spans[i].to));
        }
        return weight;
    }
}
