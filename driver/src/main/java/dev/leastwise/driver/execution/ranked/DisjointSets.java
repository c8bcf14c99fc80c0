package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.plan.Expr;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Union-find over a few expressions, which keeps the order in which they were added. */
public final class DisjointSets {
    private final Map<Expr, Expr> parents = new LinkedHashMap<>();

    /** Returns the member that stands for the set of {@code member}, which is added if it is new. */
    public Expr find(Expr member) {
        Expr root = member;
        for (Expr parent = parents.computeIfAbsent(root, self -> self);
                !parent.equals(root);
                parent = Objects.requireNonNull(parents.get(root))) {
            root = parent;
        }
        return root;
    }

    public void union(Expr first, Expr second) {
        Expr root = find(first);
        parents.put(find(second), root);
    }

    /** Returns the members of each set. */
    Collection<List<Expr>> sets() {
        Map<Expr, List<Expr>> sets = new LinkedHashMap<>();
        for (Expr member : List.copyOf(parents.keySet())) {
            sets.computeIfAbsent(find(member), root -> new ArrayList<>()).add(member);
        }
        return sets.values();
    }
}
