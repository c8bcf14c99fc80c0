package dev.leastwise.engine.sweep;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.KeyGroups;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.JoinTree;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.RankedJoin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Roots one join tree at any of its atoms. The roots share their branches, each of which is built once. */
final class Forest {
    /** With at most so many branches below, a branch copies their groups in its own order, to read them in sequence. */
    private static final int MOST_COPIED_GROUPS = 2;

    private final List<Atom> atoms;
    private final Map<Integer, int[]> levels;
    private final Reservation memory;
    private final List<List<End>> ends = new ArrayList<>();
    private final List<Branch> branches = new ArrayList<>();
    private final Set<Integer> roots = new HashSet<>();

    /** An edge of the join tree as one of its atoms sees it, with the group of each of that atom's rows. */
    private static final class End {
        final int neighbor;
        final int groupCount;
        final int[] groups;
        /** The rows of the atom, as a branch below the neighbor. */
        @Nullable
        Branch branch;

        End(int neighbor, int groupCount, int[] groups) {
            this.neighbor = neighbor;
            this.groupCount = groupCount;
            this.groups = groups;
        }
    }

    /** Takes each row's level, in the atoms that have levels. The rows of the others pass every floor. */
    Forest(List<Atom> atoms, Map<Integer, int[]> levels, Reservation memory) {
        this.atoms = atoms;
        this.levels = levels;
        this.memory = memory;
        atoms.forEach(atom -> ends.add(new ArrayList<>()));
        Hypergraph graph = Hypergraph.of(atoms);
        JoinTree tree = JoinTree.of(graph).rootedAt(0);
        for (int atom = 1; atom < atoms.size(); atom++) {
            connect(tree.parent(atom), atom, graph.shared(tree.parent(atom), atom));
        }
    }

    private void connect(int one, int other, List<String> shared) {
        KeyGroups keys = KeyGroups.of(atoms.get(one), shared, KeyGroups.denseLimit(atoms), memory);
        ends.get(one).add(new End(other, keys.size(), keys.ownGroups(memory)));
        ends.get(other).add(new End(one, keys.size(), keys.groupsOf(atoms.get(other), memory)));
        keys.free(memory);
    }

    /** Returns the tree rooted at an atom. The slots of its fork are the atom's rows. */
    Fork root(int atom) {
        roots.add(atom);
        return fork(atom, -1);
    }

    /** Returns the two directions of one edge, which between them hold every atom, or none if there is one atom. */
    List<Branch> halves() {
        End edge = null;
        int owner = 0;
        for (int atom = 0; atom < atoms.size(); atom++) {
            for (End end : ends.get(atom)) {
                if (edge == null || (end.branch != null && end(end.neighbor, atom).branch != null)) {
                    edge = end;
                    owner = atom;
                }
            }
        }
        return edge == null ? List.of() : List.of(branch(owner, edge.neighbor), branch(edge.neighbor, owner));
    }

    /** Returns a bit for each row of a root: whether it has an answer whose levels all reach {@code floors[row] + gap}. */
    long[] viable(Fork root, int[] floors, int gap) {
        int[] thresholds = thresholds(root);
        long[] viable = Allocate.longs(memory, thresholds.length / Long.SIZE + 1);
        Parallel.forRanges(memory, thresholds.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                viable[row >>> 6] |= (thresholds[row] >= floors[row] + gap ? 1L : 0L) << row;
            }
        });
        memory.free(thresholds);
        return viable;
    }

    /** Returns each row's threshold, given the branches of a fork whose slots are rows: -1 if the row dangles. */
    private int[] thresholds(Fork fork) {
        int[] own = levels.get(fork.atom());
        int[] thresholds = Allocate.ints(memory, atoms.get(fork.atom()).rowCount());
        Parallel.forRanges(memory, thresholds.length, (from, to) -> {
            if (own == null) {
                Arrays.fill(thresholds, from, to, RankedJoin.TOP);
            } else {
                System.arraycopy(own, from, thresholds, from, to - from);
            }
        });
        for (int i = 0; i < fork.branches().length; i++) {
            lower(thresholds, fork.groups()[i], fork.branches()[i]);
        }
        return thresholds;
    }

    private void lower(int[] thresholds, int[] groups, Branch branch) {
        int[] best = Allocate.ints(memory, branch.groupCount());
        Arrays.setAll(best, branch::best);
        Parallel.forRanges(memory, thresholds.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                int group = groups[row];
                thresholds[row] = Math.min(thresholds[row], group >= 0 && group < best.length ? best[group] : -1);
            }
        });
        memory.free(best);
    }

    /** Gives back what only building needs, and returns the branches by their numbers. */
    List<Branch> finish() {
        levels.values().forEach(memory::free);
        for (int atom = 0; atom < atoms.size(); atom++) {
            if (!roots.contains(atom) && copiesGroups(atom)) {
                ends.get(atom).forEach(end -> memory.free(end.groups));
            }
        }
        return List.copyOf(branches);
    }

    private boolean copiesGroups(int atom) {
        return ends.get(atom).size() - 1 <= MOST_COPIED_GROUPS;
    }

    private End end(int from, int to) {
        return ends.get(from).stream()
                .filter(end -> end.neighbor == to)
                .findFirst()
                .orElseThrow();
    }

    private Fork fork(int atom, int parent) {
        List<End> below = new ArrayList<>(ends.get(atom));
        below.removeIf(end -> end.neighbor == parent);
        Fork fork = new Fork(atom, new Branch[below.size()], new int[below.size()][]);
        for (int i = 0; i < below.size(); i++) {
            fork.branches()[i] = branch(below.get(i).neighbor, atom);
            fork.groups()[i] = below.get(i).groups;
        }
        return fork;
    }

    private Branch branch(int atom, int parent) {
        End end = end(atom, parent);
        if (end.branch != null) {
            return end.branch;
        }
        Fork fork = fork(atom, parent);
        int[] thresholds = thresholds(fork);
        int[] groups = Allocate.ints(memory, thresholds.length);
        Parallel.forRanges(memory, groups.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                groups[row] = thresholds[row] < 0 ? KeyGroups.NONE : end.groups[row];
                thresholds[row] = Math.max(0, thresholds[row]);
            }
        });
        GroupedItems unsorted = new GroupedItems(groups.length, end.groupCount, groups, thresholds, null);
        Buckets buckets = Buckets.byRank(unsorted, memory);
        unsorted.free(memory);
        if (copiesGroups(atom)) {
            Arrays.setAll(fork.groups(), i -> Allocate.gather(memory, fork.groups()[i], buckets.items()));
        }
        Branch branch = new Branch(branches.size(), fork, buckets, copiesGroups(atom));
        branches.add(branch);
        end.branch = branch;
        return branch;
    }
}
