package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.answers.RankScale;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.Ints;
import dev.leastwise.engine.grouping.KeyGroups;
import dev.leastwise.engine.grouping.RankSort;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.index.Choice;
import dev.leastwise.engine.index.MemberSets;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.Extent;
import dev.leastwise.engine.rows.IntTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What stands in a query for its {@link Members}: a row for each pivot of their {@link MemberSets}, by descending rank.
 * It has the key and the score that all sets of that pivot share, so it can be filtered and joined like any relation.
 */
final class MemberPivots implements Relation {
    private final Members members;
    private final List<String> key;
    private final List<String> score;

    /** The sets, and the bytes that stay reserved for them. */
    record Built(IntTable table, MemberSets sets, long bytes) {}

    /** @param key the variables of the members' key that the rest of the query reads */
    MemberPivots(Members members, List<String> key) {
        this.members = members;
        this.key = key;
        this.score = members.scoreOf(0);
    }

    /** Pivots are their own origin, in a slot that no cursor has. */
    static boolean isSlot(int slot) {
        return slot < 0;
    }

    static IntTable withoutSlot(IntTable table) {
        return new IntTable(
                table.size(),
                table.columns(),
                table.origins().stream()
                        .filter(origin -> !isSlot(origin.slot()))
                        .toList());
    }

    private int slot() {
        return ~(int) Relations.slots(members.others()).stream()
                .filter(MemberPivots::isSlot)
                .count();
    }

    /** The score goes by the name of its first variable. */
    @Override
    public Set<String> variables() {
        return VariableSets.union(key, score.stream().limit(1).toList());
    }

    @Override
    public Set<Integer> slots() {
        return Set.of(slot());
    }

    @Override
    public Extent extent(String variable) {
        return Relations.extent(members.relations(), key.contains(variable) ? List.of(variable) : score);
    }

    @Override
    public boolean uniqueOn(Set<String> variables, Budget budget) {
        return false;
    }

    @Override
    public IntTable compute(Workspace workspace) {
        return built(workspace).table();
    }

    Built built(Workspace workspace) {
        return workspace.structure(this, Built.class, () -> build(workspace));
    }

    private Built build(Workspace workspace) {
        Relation relation = members.relations().get(0);
        IntTable table = members.load(0, workspace);
        String id = members.different().ids().get(0);
        boolean unique = relation.uniqueOn(VariableSets.union(members.key(), List.of(id)), workspace.budget());
        int ceiling = Relations.extent(members.relations(), score).max();
        BiFunction<String, Boolean, int[]> coded = (variable, mirrored) -> new Coding(variable, mirrored, false)
                .apply(table.column(variable), relation.extent(variable).nullable(), ceiling, workspace);
        Map<String, int[]> keys = new LinkedHashMap<>();
        members.key().forEach(variable -> keys.put(variable, coded.apply(variable, false)));
        Atom atom = new Atom("members", table.size(), keys);

        Reservation memory = new Reservation(workspace.budget());
        KeyGroups groups = KeyGroups.of(atom, members.key(), KeyGroups.denseLimit(List.of(atom)), memory);
        int[] ranks = score.isEmpty()
                ? Allocate.ints(memory, table.size())
                : Ints.least(
                        score.stream()
                                .map(variable -> coded.apply(variable, members.greatest()))
                                .toList(),
                        memory);
        GroupedItems unsorted =
                new GroupedItems(table.size(), Math.max(2, groups.size()), groups.ownGroups(memory), ranks, null);
        GroupedItems sorted = RankSort.sort(List.of(unsorted), memory);
        unsorted.free(memory);
        groups.free(memory);
        MemberSets sets = new MemberSets(
                sorted, table.column(id), unique, members.different().deals(), memory);

        Map<String, int[]> columns = new LinkedHashMap<>();
        for (String variable : key) {
            int[] values = table.column(variable);
            columns.put(variable, column(sets, pivot -> values[sets.firstRow(pivot)], workspace.budget()));
        }
        if (!score.isEmpty()) {
            int[] least = Objects.requireNonNull(sorted.ranks());
            RankScale scale = new RankScale(members.greatest(), ceiling, true);
            columns.put(score.get(0), column(sets, pivot -> scale.value(least[pivot]), workspace.budget()));
        }
        memory.free(sorted.ranks());
        return new Built(new IntTable(sets.pivots(), columns, List.of()).inSlot(slot()), sets, memory.reserved());
    }

    private static int[] column(MemberSets sets, IntUnaryOperator values, Budget budget) {
        int[] column = Allocate.ints(budget, sets.pivots());
        Parallel.forRanges(budget, column.length, (from, to) -> {
            for (int pivot = from; pivot < to; pivot++) {
                column[pivot] = values.applyAsInt(pivot);
            }
        });
        return column;
    }

    /** Returns how an index is to weigh the pivots among the tables of a branch. */
    Choice choice(List<IntTable> tables, int firstMember, Workspace workspace) {
        for (int atom = 0; ; atom++) {
            for (IntTable.Origin origin : tables.get(atom).origins()) {
                if (origin.slot() == slot()) {
                    return new Choice(atom, built(workspace).sets(), origin.rows(), firstMember);
                }
            }
        }
    }

    /** Returns the tables whose rows are dealt, with the column that dealing reads. */
    List<IntTable> memberTables(Workspace workspace) {
        return IntStream.range(0, size())
                .mapToObj(member -> members.load(member, workspace)
                        .project(member == 0 ? members.different().ids().subList(0, 1) : List.of()))
                .toList();
    }

    /** Returns the number of members. */
    int size() {
        return members.relations().size();
    }
}
