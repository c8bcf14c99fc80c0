package dev.leastwise.engine.index;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.ranking.Saturating;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Leads from each source of a factor to a span of an attached child: a group, or the part that passes comparisons. */
sealed class Link permits RectangleLink {
    final Node child;
    final int[] groups;
    private final int[] starts;
    private final int @Nullable [] froms;
    private final int @Nullable [] tos;

    /** Takes the child's group for each source, and the ranks of the child's entries if there are comparisons. */
    Link(
            Node child,
            int @Nullable [] ranks,
            int[] groups,
            List<Comparison> comparisons,
            Atom sources,
            Reservation memory) {
        this.child = child;
        this.starts = child.starts;
        this.groups = groups;
        int[] firsts = null;
        int[] ends = null;
        for (Comparison comparison : comparisons) {
            int[] cuts =
                    ComparisonCuts.find(starts, Objects.requireNonNull(ranks), groups, comparison, sources, memory);
            if (comparison.upper()) {
                firsts = tighten(firsts, cuts, true, memory);
            } else {
                ends = tighten(ends, cuts, false, memory);
            }
        }
        this.froms = firsts;
        this.tos = ends;
    }

    final int from(int source) {
        return froms == null ? starts[groups[source]] : froms[source];
    }

    final int to(int source) {
        return tos == null ? starts[groups[source] + 1] : tos[source];
    }

    /** Returns whether a span may be less than its whole group. */
    final boolean cuts() {
        return froms != null || tos != null;
    }

    void open(int source, EntrySpan span) {
        span.from = from(source);
        span.to = to(source);
    }

    /** Returns the answers in the source's span, or {@link Saturating#OVERFLOW}. */
    long weight(int source) {
        return child.counts.sum(from(source), to(source));
    }

    /** Returns whether the source has no span, in which case {@link #from} and {@link #to} must not be asked. */
    boolean dangles(int source) {
        return groups[source] < 0 || groups[source] >= starts.length - 1 || from(source) >= to(source);
    }

    private static int[] tighten(int @Nullable [] known, int[] cuts, boolean upper, Reservation memory) {
        if (known != null) {
            for (int source = 0; source < cuts.length; source++) {
                cuts[source] = upper ? Math.max(cuts[source], known[source]) : Math.min(cuts[source], known[source]);
            }
            memory.free(known);
        }
        return cuts;
    }
}
