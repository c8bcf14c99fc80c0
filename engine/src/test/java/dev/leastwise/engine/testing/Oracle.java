package dev.leastwise.engine.testing;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.SortKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Answers a query by trying every combination of rows. Shares no code with the engine. */
public final class Oracle {
    private final Query query;
    private final List<int[]> matches = new ArrayList<>();

    public Oracle(Query query) {
        this.query = query;
        extend(new int[query.atoms().size()], 0, Map.of());
    }

    private void extend(int[] rows, int next, Map<String, Integer> bound) {
        if (next == rows.length) {
            if (query.conditions().stream().allMatch(condition -> holds(condition, rows))) {
                matches.add(rows.clone());
            }
            return;
        }
        Atom atom = query.atoms().get(next);
        for (int row = 0; row < atom.rowCount(); row++) {
            Map<String, Integer> longer = new HashMap<>(bound);
            boolean joins = true;
            for (String variable : atom.variables()) {
                int value = atom.column(variable)[row];
                Integer known = longer.put(variable, value);
                joins &= known == null || (known == value && value != Atom.NULL);
            }
            if (joins) {
                rows[next] = row;
                extend(rows, next + 1, longer);
            }
        }
    }

    private boolean holds(Condition condition, int[] rows) {
        if (condition instanceof Condition.Compare compare) {
            int value = value(compare.variable(), rows);
            int score = score(compare.score(), rows);
            return value != Atom.NULL
                    && score != Atom.NULL
                    && compare.operator().holds(Integer.compare(value, score));
        }
        if (condition instanceof Condition.Within within) {
            return within.values().contains(score(within.score(), rows));
        }
        if (condition instanceof Condition.Any any) {
            return any.conditions().stream().anyMatch(part -> holds(part, rows));
        }
        if (condition instanceof Condition.All all) {
            return all.conditions().stream().allMatch(part -> holds(part, rows));
        }
        return ((Condition.Opaque) condition).predicates().get().test(rows);
    }

    /** Returns the combinations of rows that join and meet the conditions. */
    public List<int[]> matches() {
        return matches;
    }

    /** Returns what tells an answer from the others: its rows, or each holder's value of each free variable. */
    public List<Integer> identity(int[] rows) {
        if (query.free() == null) {
            return Arrays.stream(rows).boxed().toList();
        }
        List<Integer> values = new ArrayList<>();
        for (int i = 0; i < rows.length; i++) {
            Atom atom = query.atoms().get(i);
            for (String variable : atom.variables()) {
                if (query.free().contains(variable)) {
                    values.add(atom.column(variable)[rows[i]]);
                }
            }
        }
        return values;
    }

    public Set<List<Integer>> answers() {
        return matches.stream().map(this::identity).collect(Collectors.toSet());
    }

    public int value(String variable, int[] rows) {
        int atom = 0;
        while (!query.atoms().get(atom).variables().contains(variable)) {
            atom++;
        }
        return query.atoms().get(atom).column(variable)[rows[atom]];
    }

    public int score(Score score, int[] rows) {
        IntStream known = score.variables().stream()
                .mapToInt(variable -> value(variable, rows))
                .filter(value -> value != Atom.NULL);
        return (score.greatest() ? known.max() : known.min()).orElse(Atom.NULL);
    }

    public int firstKey(int[] rows) {
        return query.order().isEmpty() ? Atom.NULL : score(query.order().get(0).score(), rows);
    }

    public Comparator<int[]> order() {
        Comparator<int[]> order = Comparator.comparingInt(rows -> rows.length);
        for (SortKey key : query.order()) {
            order = order.thenComparingLong(rows -> {
                long value = score(key.score(), rows);
                return value == Atom.NULL
                        ? (key.nullsFirst() ? Long.MIN_VALUE : Long.MAX_VALUE)
                        : key.descending() ? -value : value;
            });
        }
        return order;
    }
}
