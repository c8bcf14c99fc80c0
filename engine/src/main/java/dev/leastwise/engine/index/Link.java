package dev.leastwise.engine.index;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.support.Ledger;
import dev.leastwise.engine.support.Parallel;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Leads from each source of a factor to a span of an attached child: a group, or the part that passes comparisons. */
final class Link {
    /** Searches that advance in step, so that their cache misses overlap. */
    private static final int BATCH = 64;

    final Node child;
    final int[] groups;
    private final int[] starts;
    private final int @Nullable [] froms;
    private final int @Nullable [] tos;

    /** Takes the child's group for each source, and the ranks of the child's entries if there are comparisons. */
    Link(Node child, int @Nullable [] ranks, int[] groups, List<Comparison> comparisons, Atom sources, Ledger ledger) {
        this.child = child;
        this.starts = child.starts;
        this.groups = groups;
        int[] firsts = null;
        int[] ends = null;
        for (Comparison comparison : comparisons) {
            int[] cuts = cuts(Objects.requireNonNull(ranks), comparison, sources.column(comparison.bound()), ledger);
            if (comparison.upper()) {
                firsts = tighten(firsts, cuts, true, ledger);
            } else {
                ends = tighten(ends, cuts, false, ledger);
            }
        }
        this.froms = firsts;
        this.tos = ends;
    }

    int from(int source) {
        return froms == null ? starts[groups[source]] : froms[source];
    }

    int to(int source) {
        return tos == null ? starts[groups[source] + 1] : tos[source];
    }

    /** Returns whether the source has no span, in which case {@link #from} and {@link #to} must not be asked. */
    boolean dangles(int source) {
        return !hasGroup(source) || from(source) >= to(source);
    }

    private boolean hasGroup(int source) {
        int group = groups[source];
        return group >= 0 && group < starts.length - 1 && starts[group] < starts[group + 1];
    }

    private static int[] tighten(int @Nullable [] known, int[] cuts, boolean upper, Ledger ledger) {
        if (known != null) {
            for (int source = 0; source < cuts.length; source++) {
                cuts[source] = upper ? Math.max(cuts[source], known[source]) : Math.min(cuts[source], known[source]);
            }
            ledger.free(known);
        }
        return cuts;
    }

    /** Finds, for each source, the first entry of its group that is below the comparison's floor. */
    private int[] cuts(int[] ranks, Comparison comparison, int[] bounds, Ledger ledger) {
        int[] cuts = ledger.ints(bounds.length);
        if (child.size() > 0) {
            Parallel.forRanges(ledger, cuts.length, (from, to) -> {
                int[] lengths = new int[BATCH];
                long[] floors = new long[BATCH];
                for (int first = from; first < to; first += BATCH) {
                    int count = Math.min(BATCH, to - first);
                    for (int i = 0; i < count; i++) {
                        int source = first + i;
                        lengths[i] = hasGroup(source) ? starts[groups[source] + 1] - starts[groups[source]] : 0;
                        cuts[source] = lengths[i] == 0 ? 0 : starts[groups[source]];
                        floors[i] = comparison.floor(bounds[source]);
                    }
                    search(ranks, floors, lengths, count, cuts, first);
                }
            });
        }
        return cuts;
    }

    /** Halves each range, without a branch on the data, until it has one entry, and then steps past that or not. */
    private static void search(int[] ranks, long[] floors, int[] lengths, int count, int[] cuts, int first) {
        int longest = 0;
        for (int i = 0; i < count; i++) {
            longest = Math.max(longest, lengths[i]);
        }
        for (; longest > 1; longest -= longest >>> 1) {
            for (int i = 0; i < count; i++) {
                int half = lengths[i] >>> 1;
                int below = (int) ((ranks[cuts[first + i] + half] - floors[i]) >> 63);
                cuts[first + i] += half & ~below;
                lengths[i] -= half;
            }
        }
        for (int i = 0; i < count; i++) {
            cuts[first + i] += lengths[i] & ~(int) ((ranks[cuts[first + i]] - floors[i]) >> 63);
        }
    }
}
