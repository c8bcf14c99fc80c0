package dev.leastwise.engine.index;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.grouping.Buckets;
import dev.leastwise.engine.grouping.GroupedItems;
import dev.leastwise.engine.grouping.KeyGroups;
import dev.leastwise.engine.index.NodeBuilder.Built;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.memory.Reservation;
import dev.leastwise.engine.parallel.Parallel;
import dev.leastwise.engine.ranking.Counts;
import dev.leastwise.engine.ranking.EntryRanks;
import dev.leastwise.engine.ranking.RankedGroups;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.ranking.Ranks;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The answers of a join by group. With the grouping variables kept, the rules leave one or more factors. A <i>cell</i>
 * is one group of each, such that their keys agree; its answers are the product of those groups. Each group of the
 * result is a set of cells, and most often just one.
 */
final class GroupedIndex implements RankedGroups {
    /** Stands for the group of a factor in the join of their keys. No variable of a query is named like this. */
    static final String GROUP = "\0group ";

    private final List<Entries> factors = new ArrayList<>();
    /** For each factor, the group of each cell. The cells are in the order of the result's groups. */
    private final int[][] cells;

    private final int[] firstCells;
    private final int[][] keys;

    /** All that is kept of a factor. No cursor runs here, so its rows and its children are dropped. */
    private record Entries(int[] starts, Counts counts, int @Nullable [] ranks) {
        long bytes() {
            return counts.bytes() + Integer.BYTES * (starts.length + (ranks == null ? 0L : ranks.length));
        }
    }

    private GroupedIndex(List<Built> nodes, Atom joined, List<String> variables, Reservation memory) {
        nodes.forEach(built -> factors.add(new Entries(built.node().starts, built.node().counts, built.ranks())));
        int denseLimit = KeyGroups.denseLimit(List.of(joined));
        KeyGroups groups = KeyGroups.of(joined, new LinkedHashSet<>(variables), denseLimit, memory);
        int groupCount = groups.size();
        GroupedItems unsorted = new GroupedItems(joined.rowCount(), groupCount, groups.ownGroups(memory), null, null);
        Buckets buckets = Buckets.of(unsorted, memory);
        firstCells = Allocate.gather(memory, buckets.starts(), filledGroups(buckets.starts(), memory));
        int[] samples = Allocate.gather(memory, buckets.items(), firstCells);
        cells = new int[factors.size()][];
        Arrays.setAll(cells, factor -> Allocate.gather(memory, joined.column(GROUP + factor), buckets.items()));
        keys = new int[variables.size()][];
        Arrays.setAll(keys, index -> Allocate.gather(memory, joined.column(variables.get(index)), samples));
    }

    /** Returns nothing if the cells outnumber both the input and the groups, or do not fit the budget. */
    static Optional<RankedGroups> build(
            RankedJoin join, List<Choice> choices, List<Factor> left, List<String> variables, Budget budget) {
        Reservation memory = new Reservation(budget);
        NodeBuilder builder = new NodeBuilder(join, choices, memory);
        List<Built> factors = new ArrayList<>();
        List<Atom> keyAtoms = new ArrayList<>();
        boolean cellsAreGroups = true;
        for (Factor factor : left) {
            Built built = builder.grouped(factor);
            keyAtoms.add(keysOfFilledGroups(built, factors.size(), memory));
            factors.add(built);
            cellsAreGroups &= variables.containsAll(factor.key);
        }
        long input = join.atoms().stream().mapToLong(Atom::rowCount).sum();
        // A cell's columns are held up to three times over while they are sorted into groups, beside a hash table.
        long bytesPerCell = 3L * Integer.BYTES * (keyAtoms.size() + variables.size() + 4);
        long most = Math.min(cellsAreGroups ? Long.MAX_VALUE : input, memory.available() / bytesPerCell);
        Atom joined = joinKeys(keyAtoms, variables, most, memory);
        RankedGroups groups = joined == null ? null : new GroupedIndex(factors, joined, variables, memory);
        memory.close();
        budget.reserve(groups == null ? 0 : groups.bytes());
        return Optional.ofNullable(groups);
    }

    private static int[] filledGroups(int[] starts, Reservation memory) {
        int count = 0;
        for (int group = 0; group < starts.length - 1; group++) {
            count += starts[group] < starts[group + 1] ? 1 : 0;
        }
        int[] filled = Allocate.ints(memory, count);
        for (int group = 0, next = 0; next < count; group++) {
            if (starts[group] < starts[group + 1]) {
                filled[next++] = group;
            }
        }
        return filled;
    }

    static Atom keysOfFilledGroups(Built built, int factor, Reservation memory) {
        int[] filled = filledGroups(built.node().starts, memory);
        Map<String, int[]> columns = new LinkedHashMap<>();
        built.groups().keys(memory).columns().forEach((variable, values) -> {
            columns.put(variable, Allocate.gather(memory, values, filled));
            memory.free(values);
        });
        built.groups().free(memory);
        columns.put(GROUP + factor, filled);
        return new Atom("keys", filled.length, columns);
    }

    /** Lists the cells, with the grouping variables and the group in each factor, unless they are too many. */
    static @Nullable Atom joinKeys(List<Atom> keyAtoms, List<String> variables, long most, Reservation memory) {
        if (keyAtoms.size() == 1) {
            return keyAtoms.get(0);
        }
        Ranking joined = RankedIndex.build(new RankedJoin(keyAtoms, List.of(), List.of(), List.of()), memory);

        BigInteger count = joined.countAtLeast(0, memory);
        if (count.compareTo(BigInteger.valueOf(Math.min(most, Atom.MAX_VALUE))) > 0) {
            return null;
        }
        int[][] rows = new int[keyAtoms.size()][];
        Arrays.setAll(rows, atom -> Allocate.ints(memory, count.intValue()));
        Parallel.forRanges(memory, count.intValue(), (from, to) -> {
            Cursor cursor = joined.cursor(memory);
            for (int cell = from; cell < to && (cell == from ? cursor.seek(cell) : cursor.next()); cell++) {
                for (int atom = 0; atom < rows.length; atom++) {
                    rows[atom][cell] = cursor.rows()[atom];
                }
            }
        });
        memory.release(joined.bytes());
        Map<String, int[]> columns = new LinkedHashMap<>();
        for (int atom = 0; atom < rows.length; atom++) {
            for (Map.Entry<String, int[]> column : keyAtoms.get(atom).columns().entrySet()) {
                String name = column.getKey();
                if (!columns.containsKey(name) && (variables.contains(name) || name.startsWith(GROUP))) {
                    columns.put(name, Allocate.gather(memory, column.getValue(), rows[atom]));
                }
                memory.free(column.getValue());
            }
            memory.free(rows[atom]);
        }
        return new Atom("cells", count.intValue(), columns);
    }

    @Override
    public int size() {
        return firstCells.length;
    }

    @Override
    public int key(int group, int index) {
        return keys[index][group];
    }

    @Override
    public Ranks ranks(int group) {
        int from = firstCells[group];
        int to = group + 1 < firstCells.length ? firstCells[group + 1] : cells[0].length;
        return cells.length == 1 && to == from + 1 ? entries(from, 0) : new CellRanks(this, cells.length, from, to);
    }

    /** Returns the ranks of a cell's group in one factor. */
    EntryRanks entries(int cell, int factor) {
        Entries entries = factors.get(factor);
        int group = cells[factor][cell];
        return new EntryRanks(entries.counts(), entries.ranks(), entries.starts()[group], entries.starts()[group + 1]);
    }

    @Override
    public long bytes() {
        long ints = (long) cells.length * cells[0].length + (keys.length + 1L) * size();
        return Integer.BYTES * ints + factors.stream().mapToLong(Entries::bytes).sum();
    }
}
