package dev.leastwise.driver.execution.ranked;

import dev.leastwise.driver.common.Lists;
import dev.leastwise.driver.plan.Equality;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.ScoreTerms;
import dev.leastwise.driver.plan.Terms;
import dev.leastwise.engine.Score;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The engine's variables for the terms of a join. Terms that must be equal are one variable. Variables that are
 * compared with one another form a domain, and share one encoding.
 */
final class JoinVariables {
    private final DisjointSets equal = new DisjointSets();
    private final DisjointSets domains = new DisjointSets();
    private final Set<Expr> ordered = new HashSet<>();
    private final Set<Expr> nullKeys = new HashSet<>();
    private final Map<Expr, String> names = new HashMap<>();

    /** Adds a term that needs only to be told apart from its other values. */
    void add(Expr term) {
        equal.find(Terms.bare(term));
        domains.find(Terms.bare(term));
    }

    /**
     * Makes one variable of the terms that must be equal. Its NULLs match only if all its equalities say so, and then they get
     * a code. An order needs them as they are, so a term that is also in one of the {@code sorted} lists joins by a copy.
     */
    void equate(List<Equality> equalities, List<List<Expr>> sorted) {
        UnaryOperator<Expr> keyOf = UnaryOperator.identity();
        if (equalities.stream().anyMatch(Equality::nullSafe)) {
            DisjointSets linked = new DisjointSets();
            equalities.forEach(each -> linked.union(Terms.bare(each.left()), Terms.bare(each.right())));
            Set<Expr> neverNull = Set.copyOf(Lists.map(
                    Lists.filter(equalities, each -> !each.nullSafe()), each -> linked.find(Terms.bare(each.left()))));
            keyOf = term -> {
                if (neverNull.contains(linked.find(term))) {
                    return term;
                }
                boolean isSorted = sorted.stream()
                        .flatMap(List::stream)
                        .anyMatch(each -> Terms.bare(each).equals(term));
                Expr key = isSorted ? new Expr.Extreme(false, List.of(term), term.type()) : term;
                nullKeys.add(key);
                return key;
            };
        }
        for (Equality equality : equalities) {
            Expr first = keyOf.apply(Terms.bare(equality.left()));
            Expr second = keyOf.apply(Terms.bare(equality.right()));
            equal.union(first, second);
            domains.union(first, second);
        }
    }

    /** Returns whether the NULLs of a variable's terms, which are a domain by themselves, match one another. */
    boolean joinsNulls(List<Expr> terms) {
        return nullKeys.contains(terms.get(0));
    }

    /** Adds terms whose codes must ascend together with their values. */
    void order(List<Expr> terms) {
        for (Expr term : terms) {
            add(term);
            ordered.add(Terms.bare(term));
            domains.union(Terms.bare(terms.get(0)), Terms.bare(term));
        }
    }

    /** Returns the terms of each variable. */
    Collection<List<Expr>> equalTerms() {
        return equal.sets();
    }

    /** Returns the terms of each domain. */
    Collection<List<Expr>> domains() {
        return domains.sets();
    }

    boolean isOrdered(List<Expr> domain) {
        return !Collections.disjoint(ordered, domain);
    }

    /** Names the variables, once every term has been added. Equal joins get equal names. */
    void name() {
        Map<Expr, String> ofRoots = new HashMap<>();
        for (List<Expr> domain : domains()) {
            domain.forEach(term ->
                    names.put(term, ofRoots.computeIfAbsent(equal.find(term), root -> "v" + ofRoots.size())));
        }
    }

    String nameOf(Expr term) {
        return Objects.requireNonNull(names.get(Terms.bare(term)));
    }

    Score scoreOf(ScoreTerms score) {
        Set<String> variables = new LinkedHashSet<>();
        for (Expr term : score.terms()) {
            variables.add(nameOf(term));
        }
        return new Score(score.greatest(), List.copyOf(variables));
    }
}
