package dev.leastwise.engine.testing;

import dev.leastwise.engine.Atom;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Judges the shape of a query by exhaustive search. Shares no code with the engine. */
public final class Shapes {
    private final List<Set<String>> edges;

    public Shapes(List<Set<String>> edges) {
        this.edges = edges;
    }

    public static Shapes of(List<Atom> atoms) {
        return new Shapes(atoms.stream().map(Atom::variables).toList());
    }

    /** Returns the shape once each atom has the columns of every atom whose unique key it holds. */
    public static Shapes afterLookUps(List<Atom> atoms) {
        return new Shapes(
                atoms.stream().map(atom -> determined(atoms, atom.variables())).toList());
    }

    public static Set<String> determined(List<Atom> atoms, Set<String> variables) {
        Set<String> known = new HashSet<>(variables);
        for (int round = 0; round < atoms.size(); round++) {
            atoms.stream().filter(atom -> unique(atoms, atom, known)).forEach(atom -> known.addAll(atom.variables()));
        }
        return known;
    }

    private static boolean unique(List<Atom> atoms, Atom atom, Set<String> key) {
        Set<List<Integer>> seen = new HashSet<>();
        return IntStream.range(0, atom.rowCount())
                .filter(row -> atom.variables().stream()
                        .noneMatch(variable -> atom.column(variable)[row] == Atom.NULL
                                && atoms.stream()
                                                .filter(other ->
                                                        other.variables().contains(variable))
                                                .count()
                                        > 1))
                .allMatch(row -> seen.add(atom.variables().stream()
                        .filter(key::contains)
                        .map(variable -> atom.column(variable)[row])
                        .toList()));
    }

    public Shapes with(Set<String> edge) {
        return new Shapes(Stream.concat(edges.stream(), Stream.of(edge)).toList());
    }

    private Set<String> near(String variable) {
        return edges.stream()
                .filter(edge -> edge.contains(variable))
                .flatMap(Set::stream)
                .collect(Collectors.toSet());
    }

    /** A hypergraph is acyclic if its variables can be taken out one by one, each with its neighbours in one edge. */
    public boolean acyclic() {
        Set<String> left = edges.stream().flatMap(Set::stream).collect(Collectors.toCollection(HashSet::new));
        for (int round = left.size(); round > 0; round--) {
            left.stream()
                    .filter(variable -> edges.stream()
                            .anyMatch(edge -> near(variable).stream()
                                    .filter(left::contains)
                                    .allMatch(edge::contains)))
                    .findAny()
                    .ifPresent(left::remove);
        }
        return left.isEmpty();
    }

    public boolean badRanking(Collection<String> variables) {
        return variables.stream().anyMatch(start -> reaches(start, 0, variables, Set.of()));
    }

    public boolean badFilter(String bound, Collection<String> variables) {
        Set<String> near = near(bound);
        return reaches(bound, 0, variables, Set.of())
                || variables.stream().anyMatch(start -> !near.contains(start) && reaches(start, 0, variables, near));
    }

    private boolean reaches(String last, int steps, Collection<String> ends, Set<String> blocked) {
        Set<String> wider = new HashSet<>(blocked);
        wider.addAll(near(last));
        return (steps >= 3 && ends.contains(last))
                || near(last).stream()
                        .anyMatch(next ->
                                !next.equals(last) && !blocked.contains(next) && reaches(next, steps + 1, ends, wider));
    }

    /** Returns whether a path has three or more steps and no chord. */
    public boolean isBadPath(List<String> path) {
        return path.size() > 3
                && IntStream.range(0, path.size())
                        .allMatch(i -> IntStream.range(i + 1, path.size())
                                .allMatch(j -> near(path.get(i)).contains(path.get(j)) == (j == i + 1)));
    }
}
