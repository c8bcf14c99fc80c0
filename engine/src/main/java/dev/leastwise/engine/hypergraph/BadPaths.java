package dev.leastwise.engine.hypergraph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds chordless paths of three or more steps. Such a path passes no common neighbour of its ends, and a shortest path
 * that avoids those has no chord. So one breadth-first search settles each pair of ends.
 */
public final class BadPaths {
    private final Hypergraph graph;
    private final Map<String, Set<String>> neighbourhoods = new HashMap<>();

    public BadPaths(Hypergraph graph) {
        this.graph = graph;
    }

    /** Returns a path that rules out an index by the minimum of {@code variables}, or none. */
    public List<String> ofRanking(List<String> variables) {
        return among(variables, Set.of());
    }

    /**
     * Returns a path that rules out an index for {@code bound <= min(variables)}, or none. It runs from the bound to one
     * of the variables, or between two of them without coming next to the bound.
     */
    public List<String> ofFilter(String bound, List<String> variables) {
        for (String variable : variables) {
            List<String> path = between(bound, variable, Set.of());
            if (!path.isEmpty()) {
                return path;
            }
        }
        return among(VariableSets.without(variables, near(bound)), near(bound));
    }

    private List<String> among(List<String> ends, Set<String> avoided) {
        for (int i = 0; i < ends.size(); i++) {
            for (int j = i + 1; j < ends.size(); j++) {
                List<String> path = between(ends.get(i), ends.get(j), avoided);
                if (!path.isEmpty()) {
                    return path;
                }
            }
        }
        return List.of();
    }

    private List<String> between(String start, String end, Set<String> avoided) {
        if (near(start).contains(end)) {
            return List.of();
        }
        Set<String> closed = VariableSets.union(avoided, VariableSets.common(near(start), near(end)));
        closed.add(start);
        Deque<List<String>> paths = new ArrayDeque<>(List.of(List.of(start)));
        while (!paths.isEmpty()) {
            List<String> path = paths.remove();
            for (String next : near(path.get(path.size() - 1))) {
                if (closed.add(next)) {
                    List<String> longer = new ArrayList<>(path);
                    longer.add(next);
                    if (next.equals(end)) {
                        return longer;
                    }
                    paths.add(longer);
                }
            }
        }
        return List.of();
    }

    private Set<String> near(String variable) {
        return neighbourhoods.computeIfAbsent(variable, graph::neighbourhood);
    }
}
