package dev.leastwise.engine.leaders;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.rows.IntTable;
import dev.leastwise.engine.rows.ScoreReader;
import dev.leastwise.engine.rows.Slots;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What {@link Leaders} is asked for, and how two answers compare. */
final class Contest {
    /** The code of a NULL that comes first. No code is smaller. */
    static final int FIRST = 0;

    /** The code of a NULL that comes last. No code is larger. */
    static final int LAST = Atom.MAX_VALUE + 2;

    private final Query query;
    private final List<String> groupBy;
    private final int count;
    private final Leaders.Counted counted;
    private final Slots slots;
    private final SortKey[] keys;
    private final ScoreReader[] readers;

    Contest(Query query, List<String> groupBy, int count, Leaders.Counted counted) {
        this.query = query;
        this.groupBy = groupBy.stream().distinct().toList();
        this.count = count;
        this.counted = counted;
        if (count < 1) {
            throw new IllegalArgumentException("The count must be at least 1, but is " + count);
        }
        Set<String> free = query.free();
        for (String variable : variables()) {
            if (Hypergraph.of(query.atoms()).holder(List.of(variable)) < 0
                    || (free != null && !free.contains(variable))) {
                throw new IllegalArgumentException("The query has no free variable " + variable);
            }
        }
        this.slots = Slots.of(query.atoms().stream()
                .map(atom -> new IntTable(atom.rowCount(), atom.columns(), List.of()))
                .toList());
        this.keys = query.order().toArray(SortKey[]::new);
        this.readers = Stream.of(keys).map(key -> slots.reader(key.score())).toArray(ScoreReader[]::new);
    }

    Query query() {
        return query;
    }

    List<String> groupBy() {
        return groupBy;
    }

    int count() {
        return count;
    }

    Leaders.Counted counted() {
        return counted;
    }

    /** Returns the atoms, from which an answer's values are read. */
    Slots slots() {
        return slots;
    }

    long inputRows() {
        return query.atoms().stream().mapToLong(Atom::rowCount).sum();
    }

    int keyCount() {
        return keys.length;
    }

    /** Returns the variables of the groups and of the order. */
    Set<String> variables() {
        return VariableSets.union(groupBy, VariableSets.of(query.order()));
    }

    /** Returns the code of one sort key in an answer. */
    int code(int key, int[] rows) {
        return code(keys[key], readers[key].read(rows));
    }

    /** Returns a number that is smaller for a value that comes earlier. */
    static int code(SortKey key, int value) {
        if (value == Atom.NULL) {
            return key.nullsFirst() ? FIRST : LAST;
        }
        return 1 + (key.descending() ? Atom.MAX_VALUE - value : value);
    }
}
