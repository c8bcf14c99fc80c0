package dev.leastwise.engine.index;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A node of the index before any row is read: a chain of rules, flattened. Its <i>sources</i> are the rows of one atom,
 * or the groups of its arms, which are ranked factors with equal keys. Only {@link Rules} changes it.
 */
final class Factor {
    static final int NO_ATOM = -1;

    final int atom;
    final List<Factor> arms = new ArrayList<>();
    /** Factors in which each source has one range of answers: plain ones, and those under comparisons. */
    final List<Factor> attached = new ArrayList<>();

    final Set<String> key;
    /** The columns of the atom whose minimum is a row's rank. */
    final List<String> caps = new ArrayList<>();
    /** What the rank is for: indexes of comparisons, and one more for the order. Empty in a plain factor. */
    final BitSet purposes = new BitSet();
    /** The comparisons by which the parent picks a range, which use the rank up. */
    final List<Comparison> comparisons = new ArrayList<>();
    /** What else the parent compares the rows by, which makes that range a rectangle. */
    final List<Axis> furtherAxes = new ArrayList<>();

    Factor(int atom, Set<String> key) {
        this.atom = atom;
        this.key = new LinkedHashSet<>(key);
    }

    /** Multiplies ranked factors that have the same key and the same purposes. */
    static Factor product(List<Factor> factors) {
        Factor product = new Factor(NO_ATOM, factors.get(0).key);
        product.purposes.or(factors.get(0).purposes);
        for (Factor factor : factors) {
            if (factor.atom == NO_ATOM && factor.key.equals(factor.arms.get(0).key)) {
                product.arms.addAll(factor.arms);
                product.attached.addAll(factor.attached);
            } else {
                product.arms.add(factor);
            }
        }
        return product;
    }

    boolean ranked() {
        return !purposes.isEmpty();
    }

    /** Caps the rank by a variable of the key. Every arm holds that variable, so the rows of one atom can do it. */
    void cap(String variable) {
        if (atom == NO_ATOM) {
            arms.get(0).cap(variable);
        } else {
            caps.add(variable);
        }
    }

    /** Ranks the rows of an atom by the first of the axes that its parent compares them on. */
    void rankBy(List<Axis> axes) {
        caps.clear();
        caps.addAll(axes.get(0).variables());
        comparisons.addAll(axes.get(0).comparisons());
        furtherAxes.addAll(axes.subList(1, axes.size()));
    }

    /** Adds the variables whose minimum is the rank. */
    void collectCaps(Set<String> variables) {
        variables.addAll(caps);
        for (Factor arm : arms) {
            arm.collectCaps(variables);
        }
    }
}
