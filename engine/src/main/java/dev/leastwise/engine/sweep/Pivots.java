package dev.leastwise.engine.sweep;

import dev.leastwise.engine.grouping.Ints;
import java.util.List;

/**
 * The rows that the scan starts from, in its order. A pivot's answers are all the ways to complete it with rows whose
 * levels reach its floor. Each answer has one pivot, and each pivot has an answer. The arrays may be longer than
 * {@code size}.
 *
 * @param roots the join tree, rooted at each atom that has pivots
 * @param rootOf the index of each pivot's root, or an empty array if there is one root
 * @param values descending: each pivot's rank, or its value of the bound
 * @param branches all branches of the roots, by their numbers
 */
record Pivots(int size, List<Fork> roots, int[] rootOf, int[] rows, int[] values, int[] floors, List<Branch> branches) {
    int rootIndex(int pivot) {
        return rootOf.length == 0 ? 0 : rootOf[pivot];
    }

    Fork root(int pivot) {
        return roots.get(rootIndex(pivot));
    }

    /** Returns whether the same rows of the other atoms pass the floors of a pivot and of the one before it. */
    boolean tiesWithPrevious(int pivot) {
        return values[pivot] == values[pivot - 1] && rootIndex(pivot) == rootIndex(pivot - 1);
    }

    /** Returns the number of pivots whose value is at least {@code value}. */
    int atLeast(int value) {
        return Ints.firstBelow(values, 0, size, value);
    }

    long entries() {
        long entries = 0;
        for (Branch branch : branches) {
            entries += branch.rows.length;
        }
        return entries;
    }
}
