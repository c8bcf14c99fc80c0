package dev.leastwise.engine.recipe;

import dev.leastwise.engine.Budget;
import dev.leastwise.engine.memory.Allocate;
import dev.leastwise.engine.rows.IntTable;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The tables of one build. Computes each relation once, and keeps the accounts: when it closes, every array that was
 * made here and is not {@linkplain #keep kept} goes back to the budget.
 */
public final class Workspace implements AutoCloseable {
    private final Budget budget;
    private final @Nullable Workspace parent;
    private final Map<Relation, IntTable> tables = new HashMap<>();
    private final Map<Object, int[]> columns = new HashMap<>();
    private final Map<Object, Object> structures = new HashMap<>();

    /** Arrays that are someone else's to account for. Arrays are equal only if they are the same. */
    private final Set<int[]> borrowed = identitySet();

    private final Set<int[]> owned = identitySet();
    private final Set<int[]> kept = identitySet();
    private long otherBytes;

    public Workspace(Budget budget) {
        this(budget, null);
    }

    private Workspace(Budget budget, @Nullable Workspace parent) {
        this.budget = budget;
        this.parent = parent;
    }

    private static Set<int[]> identitySet() {
        return Collections.newSetFromMap(new IdentityHashMap<>());
    }

    /** Returns a workspace for passing work, which sees the tables loaded here and spends {@code share}. */
    public Workspace scratch(Budget share) {
        return new Workspace(share, this);
    }

    public Budget budget() {
        return budget;
    }

    public IntTable load(Relation relation) {
        IntTable table = loaded(relation);
        if (table == null) {
            budget.checkpoint();
            table = relation.compute(this);
            table.arrays().forEach(this::own);
            tables.put(relation, table);
        }
        return table;
    }

    /** Returns a table with at least these variables. A filter then copies no column that it only tests. */
    public IntTable load(Relation relation, Collection<String> needed) {
        return loaded(relation) == null && relation instanceof Filtered filtered
                ? load(new Filtered(filtered.source(), filtered.clauses(), new LinkedHashSet<>(needed)))
                : load(relation);
    }

    public List<IntTable> load(List<Relation> relations) {
        return relations.stream().map(this::load).toList();
    }

    private @Nullable IntTable loaded(Relation relation) {
        IntTable table = tables.get(relation);
        return table != null || parent == null ? table : parent.loaded(relation);
    }

    /** Returns the column that {@code recipe} describes, and makes it if this is the first request. */
    public int[] column(Object recipe, Supplier<int[]> maker) {
        return columns.computeIfAbsent(recipe, unknown -> own(maker.get()));
    }

    /** Returns what {@code recipe} describes, and makes it if this is the first request. Its maker keeps its accounts. */
    public <T> T structure(Object recipe, Class<T> type, Supplier<T> maker) {
        return type.cast(structures.computeIfAbsent(recipe, unknown -> maker.get()));
    }

    void borrow(IntTable table) {
        table.arrays().stream().filter(array -> !known(array)).forEach(borrowed::add);
    }

    /** Takes over the accounts of an array that was reserved from the budget. */
    int[] own(int[] array) {
        if (!known(array)) {
            owned.add(array);
        }
        return array;
    }

    private boolean known(int[] array) {
        return borrowed.contains(array) || owned.contains(array) || (parent != null && parent.known(array));
    }

    /** Notes that the result refers to these tables. */
    public void keep(List<IntTable> used) {
        used.forEach(table -> table.arrays().stream().filter(owned::contains).forEach(kept::add));
    }

    /** Notes that the result holds some other structure. */
    public void keep(long bytes) {
        otherBytes += bytes;
    }

    /** Returns the size of all that is kept. */
    public long keptBytes() {
        return otherBytes
                + kept.stream()
                        .mapToLong(array -> (long) Integer.BYTES * array.length)
                        .sum();
    }

    @Override
    public void close() {
        owned.stream().filter(array -> !kept.contains(array)).forEach(array -> Allocate.free(budget, array));
        owned.retainAll(kept);
    }
}
