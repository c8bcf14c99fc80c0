package dev.leastwise.engine.hypergraph;

import dev.leastwise.engine.Atom;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The variables of each atom of a query. Atoms are numbered from 0. */
public final class Hypergraph {
    private final List<Set<String>> edges;

    public Hypergraph(List<? extends Set<String>> edges) {
        this.edges = List.copyOf(edges);
    }

    public static Hypergraph of(List<Atom> atoms) {
        return new Hypergraph(atoms.stream().map(Atom::variables).toList());
    }

    public int size() {
        return edges.size();
    }

    public Set<String> edge(int atom) {
        return edges.get(atom);
    }

    /** Returns this hypergraph with one more atom. */
    public Hypergraph with(Set<String> edge) {
        List<Set<String>> more = new ArrayList<>(edges);
        more.add(edge);
        return new Hypergraph(more);
    }

    /** Returns the hypergraph of some atoms, numbered by their place in {@code atoms}. */
    public Hypergraph restrictedTo(List<Integer> atoms) {
        return new Hypergraph(atoms.stream().map(edges::get).toList());
    }

    /** Returns the first atom that holds all of {@code variables}, or -1. */
    public int holder(Collection<String> variables) {
        for (int atom = 0; atom < size(); atom++) {
            if (edge(atom).containsAll(variables)) {
                return atom;
            }
        }
        return -1;
    }

    /** Returns the variables that two atoms share, in the order of the first. */
    public List<String> shared(int atom, int other) {
        return VariableSets.common(edge(atom), edge(other));
    }

    /** Returns the variables that more than one atom holds. */
    public Set<String> joinVariables() {
        Set<String> seen = new HashSet<>();
        Set<String> joining = new LinkedHashSet<>();
        for (Set<String> edge : edges) {
            for (String variable : edge) {
                if (!seen.add(variable)) {
                    joining.add(variable);
                }
            }
        }
        return joining;
    }

    /** Returns the variables that share an atom with {@code variable}, itself included. */
    public Set<String> neighbourhood(String variable) {
        Set<String> near = new LinkedHashSet<>();
        for (Set<String> edge : edges) {
            if (edge.contains(variable)) {
                near.addAll(edge);
            }
        }
        return near;
    }

    /** Splits the atoms into the sets that stay connected once the variables of {@code cut} are taken out. */
    public List<List<Integer>> components(Set<String> cut) {
        List<List<Integer>> components = new ArrayList<>();
        boolean[] placed = new boolean[size()];
        for (int first = 0; first < size(); first++) {
            if (placed[first]) {
                continue;
            }
            placed[first] = true;
            List<Integer> component = new ArrayList<>(List.of(first));
            for (int i = 0; i < component.size(); i++) {
                for (int atom = first + 1; atom < size(); atom++) {
                    if (!placed[atom] && !cut.containsAll(shared(component.get(i), atom))) {
                        placed[atom] = true;
                        component.add(atom);
                    }
                }
            }
            Collections.sort(component);
            components.add(component);
        }
        return components;
    }

    public boolean acyclic() {
        return JoinTree.of(this).core().isEmpty();
    }

    public boolean freeConnex(Set<String> free) {
        return acyclic() && with(free).acyclic();
    }

    /** Returns the atoms of one cyclic part that no single atom cuts in two, or none if the hypergraph is acyclic. */
    public List<Integer> smallestCore() {
        List<Integer> core = JoinTree.of(this).core();
        Hypergraph cyclic = restrictedTo(core);
        for (int separator = 0; separator < core.size(); separator++) {
            for (List<Integer> side : cyclic.components(cyclic.edge(separator))) {
                List<Integer> part = new ArrayList<>(side);
                if (part.contains(separator) || part.size() + 1 == core.size()) {
                    continue;
                }
                part.add(separator);
                List<Integer> smaller = cyclic.restrictedTo(part).smallestCore();
                if (!smaller.isEmpty()) {
                    return smaller.stream()
                            .map(part::get)
                            .map(core::get)
                            .sorted()
                            .toList();
                }
            }
        }
        return core;
    }
}
