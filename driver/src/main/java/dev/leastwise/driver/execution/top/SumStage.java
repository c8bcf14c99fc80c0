package dev.leastwise.driver.execution.top;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.KeyGroups;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One table of a join tree, with the best that can be had below each group of its rows. A group is the rows that join
 * one row of the parent. Immutable.
 */
final class SumStage {
    /** The weight of a row that is in no answer. */
    static final double DEAD = Double.NEGATIVE_INFINITY;

    /** How many rows are weighed at once, a column at a time. */
    static final int BLOCK = 2048;

    final int slot;

    /** The parent's slot, or -1 for the root, which has one group. */
    final int parent;

    /** The rows of each group. */
    final Buckets groups;

    /** The weight of the best completion from each group. */
    final double[] best;

    /** For each summand here or below, its best merit in any completion from each group. Null for the others. */
    final long[] @Nullable [] corners;

    /** The values of the summands that read this table, with null for the others. */
    final @Nullable SummandValues[] own;

    private final SumStage[] children;
    private final int[] groupOfParent;

    SumStage(
            List<Atom> atoms,
            int slot,
            int parent,
            List<SumStage> children,
            @Nullable SummandValues[] own,
            Reservation memory) {
        this.slot = slot;
        this.parent = parent;
        this.children = children.toArray(SumStage[]::new);
        this.own = own;
        Atom atom = atoms.get(slot);
        Atom above = parent < 0 ? new Atom("", 1, Map.of()) : atoms.get(parent);
        List<String> key = Lists.filter(atom.variables(), above.variables()::contains);
        KeyGroups keys = KeyGroups.of(atom, key, KeyGroups.denseLimit(atoms), memory);
        int[] groupOf = withoutNulls(keys.ownGroups(memory), atom, key);
        this.groupOfParent = withoutNulls(keys.groupsOf(above, memory), above, key);
        this.groups = Buckets.of(new GroupedItems(atom.rowCount(), keys.size(), groupOf, null, null), memory);
        this.best = Allocate.doubles(memory, keys.size());
        Arrays.fill(best, DEAD);
        this.corners = new long[own.length][];
        for (int summand = 0; summand < own.length; summand++) {
            if (own[summand] != null || childWith(summand) != null) {
                corners[summand] = Allocate.longs(memory, keys.size());
                Arrays.fill(corners[summand], Long.MIN_VALUE);
            }
        }
        Parallel.forRanges(memory, groupOf.length, (from, to) -> {
            double[] weights = new double[Math.min(BLOCK, to - from)];
            for (int start = from, size; start < to; start += size) {
                size = Math.min(BLOCK, to - start);
                weigh(null, start, size, weights);
                raiseGroups(groupOf, start, size, weights);
            }
        });
        memory.free(groupOf);
        keys.free(memory);
    }

    /** A NULL joins nothing. Where the groups are the atom's own column, they say so already. */
    private static int[] withoutNulls(int[] groups, Atom atom, List<String> key) {
        for (String variable : key) {
            int[] column = atom.column(variable);
            for (int row = 0; row < column.length; row++) {
                if (column[row] == Atom.NULL && groups[row] != KeyGroups.NONE) {
                    groups[row] = KeyGroups.NONE;
                }
            }
        }
        return groups;
    }

    private @Nullable SumStage childWith(int summand) {
        for (SumStage child : children) {
            if (child.corners[summand] != null) {
                return child;
            }
        }
        return null;
    }

    /** Puts in {@code weights} that of each of some rows with its best completion below. Null means the rows themselves. */
    void weigh(int @Nullable [] rows, int from, int size, double[] weights) {
        Arrays.fill(weights, 0, size, 0);
        for (SummandValues values : own) {
            for (int i = 0; values != null && i < size; i++) {
                weights[i] += values.weight(values.merits[rows == null ? from + i : rows[from + i]]);
            }
        }
        for (SumStage child : children) {
            for (int i = 0; i < size; i++) {
                int group = child.groupOfParent[rows == null ? from + i : rows[from + i]];
                weights[i] += group >= 0 && group < child.best.length ? child.best[group] : DEAD;
            }
        }
    }

    private synchronized void raiseGroups(int[] groupOf, int from, int size, double[] weights) {
        for (int i = 0; i < size; i++) {
            int group = groupOf[from + i];
            if (group == KeyGroups.NONE) {
                weights[i] = DEAD;
            } else if (weights[i] > best[group]) {
                best[group] = weights[i];
            }
        }
        for (int summand = 0; summand < corners.length; summand++) {
            long[] corner = corners[summand];
            if (corner == null) {
                continue;
            }
            SumStage child = childWith(summand);
            long[] merits = Objects.requireNonNull(
                    child == null ? Objects.requireNonNull(own[summand]).merits : child.corners[summand]);
            for (int row = from; row < from + size; row++) {
                if (weights[row - from] != DEAD) {
                    long merit = merits[child == null ? row : child.groupOfParent[row]];
                    if (merit > corner[groupOf[row]]) {
                        corner[groupOf[row]] = merit;
                    }
                }
            }
        }
    }

    /** Returns the group that joins the parent's row in an answer. */
    int groupIn(int[] answer) {
        return parent < 0 ? 0 : groupOfParent[answer[parent]];
    }

    double ownWeight(int row) {
        double weight = 0;
        for (SummandValues values : own) {
            weight += values == null ? 0 : values.weight(values.merits[row]);
        }
        return weight;
    }
}
