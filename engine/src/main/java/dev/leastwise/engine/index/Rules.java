package dev.leastwise.engine.index;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.ranking.RankedJoin;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Applies Merge, Limit and Multiply to the variables of a join. No rule ever blocks another, so their order decides
 * only how small the index is. The one real choice is which side of an inequality is the bound, and that is searched.
 */
final class Rules {
    /** Inequalities beyond this many keep their lower side as the bound. */
    private static final int MOST_CHOICES = 8;

    /** No variable of a query is named like this. */
    private static final String ROOT = "\0root";

    private final List<Comparison> comparisons;
    private final Set<String> ranking;
    private final Set<String> kept;
    private final List<Factor> factors = new ArrayList<>();
    /** Variables whose comparisons have all been applied. */
    private final Set<String> compared = new HashSet<>();

    private Rules(List<Atom> atoms, List<Comparison> comparisons, Set<String> ranking, Set<String> kept) {
        this.comparisons = comparisons;
        this.ranking = ranking;
        this.kept = kept;
        for (int atom = 0; atom < atoms.size(); atom++) {
            factors.add(new Factor(atom, atoms.get(atom).variables()));
        }
    }

    /** Returns the one factor, with an empty key, in which the rules end, if they do. */
    static Optional<Factor> root(RankedJoin join) {
        return reduce(join, Set.of()).filter(factors -> factors.size() == 1).map(factors -> factors.get(0));
    }

    /** The same with one atom at the root, which a variable of its own holds there. Ignores the ranking. */
    static Optional<Factor> rootAt(RankedJoin join, int atom) {
        List<Atom> atoms = new ArrayList<>();
        for (Atom one : join.atoms()) {
            Map<String, int[]> columns = new LinkedHashMap<>();
            one.variables().forEach(variable -> columns.put(variable, new int[0]));
            if (atoms.size() == atom) {
                columns.put(ROOT, new int[0]);
            }
            atoms.add(new Atom(one.name(), 0, columns));
        }
        Optional<Factor> root = reduce(
                        new RankedJoin(atoms, List.of(), join.limits(), join.bands(), join.rectangles()), Set.of(ROOT))
                .filter(factors -> factors.size() == 1 && factors.get(0).atom == atom)
                .map(factors -> factors.get(0));
        root.ifPresent(factor -> factor.key.clear());
        return root;
    }

    /**
     * Applies the rules without merging the {@code kept} variables away. Returns the factors that are left, whose join
     * has the answers and whose minimum is the rank, or nothing if a comparison could not be applied.
     */
    static Optional<List<Factor>> reduce(RankedJoin join, Set<String> kept) {
        List<Inequality> all = Inequality.allOf(join);
        Set<String> ranking = simplify(join.ranking(), all);
        List<Inequality> across = new ArrayList<>(all);
        for (Atom atom : join.atoms()) {
            across.removeIf(inequality -> inequality.within(atom));
        }
        List<Factor> best = null;
        for (int turned = 0; turned < 1 << Math.min(across.size(), MOST_CHOICES); turned++) {
            Rules rules = new Rules(join.atoms(), comparisons(across, turned), ranking, kept);
            if (rules.apply(join.rectangles()) && (best == null || rules.factors.size() < best.size())) {
                best = rules.factors;
                if (best.size() == 1) {
                    break;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** Leaves out each variable that is known to be at least another of the ranking. */
    private static Set<String> simplify(List<String> variables, List<Inequality> inequalities) {
        Set<String> ranking = new LinkedHashSet<>(variables);
        for (Inequality inequality : inequalities) {
            if (!inequality.low().equals(inequality.high()) && ranking.contains(inequality.low())) {
                ranking.remove(inequality.high());
            }
        }
        return ranking;
    }

    /** The inequalities whose bits are set in {@code turned} are bounded from above; the rest gather by their bound. */
    private static List<Comparison> comparisons(List<Inequality> inequalities, int turned) {
        List<Comparison> comparisons = new ArrayList<>();
        for (int i = 0; i < inequalities.size(); i++) {
            Inequality inequality = inequalities.get(i);
            if (i < MOST_CHOICES && ((turned >> i) & 1) == 1) {
                comparisons.add(
                        new Comparison(inequality.high(), inequality.strict(), true, List.of(inequality.low())));
            } else {
                boundFromBelow(inequality, comparisons).variables().add(inequality.high());
            }
        }
        return comparisons;
    }

    private static Comparison boundFromBelow(Inequality inequality, List<Comparison> comparisons) {
        for (Comparison known : comparisons) {
            if (!known.upper() && known.bound().equals(inequality.low()) && known.strict() == inequality.strict()) {
                return known;
            }
        }
        Comparison added = new Comparison(inequality.low(), inequality.strict(), false, new ArrayList<>());
        comparisons.add(added);
        return added;
    }

    /** Returns whether every comparison was applied. */
    private boolean apply(boolean rectangles) {
        do {
            merge();
        } while (attach(true) || multiplyRanked() || attach(false) || (rectangles && attachRectangle()));
        for (Comparison comparison : comparisons) {
            if (!compared.containsAll(comparison.variables())) {
                return false;
            }
        }
        for (Factor factor : factors) {
            for (String variable : factor.key) {
                if (ranking.contains(variable)) {
                    factor.purposes.set(comparisons.size());
                    factor.cap(variable);
                }
            }
        }
        return true;
    }

    private void merge() {
        for (Factor factor : factors) {
            for (String variable : List.copyOf(factor.key)) {
                if (mayMerge(variable)) {
                    drop(factor, variable);
                }
            }
        }
    }

    private boolean mayMerge(String variable) {
        int holders = 0;
        for (int i = 0; i < factors.size() && holders < 2; i++) {
            holders += factors.get(i).key.contains(variable) ? 1 : 0;
        }
        return holders == 1 && !kept.contains(variable) && !isOpenBound(variable);
    }

    private void drop(Factor factor, String variable) {
        BitSet purposes = purposesOf(variable);
        if (purposes.isEmpty()) {
            factor.key.remove(variable);
        } else if (!factor.ranked() || factor.purposes.equals(purposes)) {
            factor.key.remove(variable);
            factor.purposes.or(purposes);
            factor.cap(variable);
        }
    }

    private BitSet purposesOf(String variable) {
        BitSet purposes = new BitSet();
        for (int i = 0; i < comparisons.size(); i++) {
            purposes.set(i, comparisons.get(i).variables().contains(variable));
        }
        purposes.set(comparisons.size(), ranking.contains(variable));
        return purposes;
    }

    private boolean isOpenBound(String variable) {
        for (Comparison comparison : comparisons) {
            if (comparison.bound().equals(variable) && !compared.containsAll(comparison.variables())) {
                return true;
            }
        }
        return false;
    }

    /** Applies Limit to one ranked factor, or Multiply to one plain factor. Earlier atoms end up nearer the root. */
    private boolean attach(boolean ranked) {
        for (int i = factors.size() - 1; i >= 0; i--) {
            Factor child = factors.get(i);
            if (child.ranked() != ranked || child.purposes.get(comparisons.size())) {
                continue;
            }
            List<Comparison> applied = comparisonsFor(child.purposes);
            if (attach(child, child.key, applied)) {
                child.comparisons.addAll(applied);
                child.collectCaps(compared);
                return true;
            }
        }
        return false;
    }

    /** Moves a factor under the first other one that holds a key and the bounds of some comparisons, if one does. */
    private boolean attach(Factor child, Set<String> key, List<Comparison> applied) {
        Set<String> needed = new HashSet<>(key);
        applied.forEach(comparison -> needed.add(comparison.bound()));
        for (Factor parent : factors) {
            if (parent != child && parent.key.containsAll(needed)) {
                parent.attached.add(0, child);
                factors.remove(child);
                return true;
            }
        }
        return false;
    }

    private List<Comparison> comparisonsFor(BitSet purposes) {
        return purposes.stream().mapToObj(comparisons::get).toList();
    }

    /** Applies Limit to an atom that is left with variables of its own, since they serve other comparisons than its rank. */
    private boolean attachRectangle() {
        for (int i = factors.size() - 1; i >= 0; i--) {
            Factor child = factors.get(i);
            List<String> own = new ArrayList<>(child.caps);
            child.key.stream().filter(this::mayMerge).forEach(own::add);
            if (child.atom == Factor.NO_ATOM || !Collections.disjoint(own, ranking)) {
                continue;
            }
            Map<BitSet, List<String>> byPurposes = new LinkedHashMap<>();
            own.forEach(variable -> byPurposes
                    .computeIfAbsent(purposesOf(variable), purposes -> new ArrayList<>())
                    .add(variable));
            List<Axis> axes = Axis.arranged(byPurposes.entrySet().stream()
                    .map(axis -> new Axis(axis.getValue(), comparisonsFor(axis.getKey())))
                    .toList());
            Set<String> key = new HashSet<>(child.key);
            own.forEach(key::remove);
            if (!axes.isEmpty()
                    && attach(
                            child,
                            key,
                            axes.stream()
                                    .flatMap(axis -> axis.comparisons().stream())
                                    .toList())) {
                child.key.retainAll(key);
                child.rankBy(axes);
                compared.addAll(own);
                return true;
            }
        }
        return false;
    }

    private boolean multiplyRanked() {
        for (int i = 0; i < factors.size(); i++) {
            Factor first = factors.get(i);
            List<Factor> equals = new ArrayList<>();
            for (Factor other : factors) {
                if (first.ranked() && other.purposes.equals(first.purposes) && other.key.equals(first.key)) {
                    equals.add(other);
                }
            }
            if (equals.size() > 1) {
                factors.removeAll(equals);
                factors.add(i, Factor.product(equals));
                return true;
            }
        }
        return false;
    }
}
