package dev.leastwise.driver.execution.ranked;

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

/**
 * The engine's variables for the terms of a join. Terms that must be equal are one variable. Variables that are
 * compared with one another form a domain, and share one encoding.
 */
final class JoinVariables {
    private final DisjointSets equal = new DisjointSets();
    private final DisjointSets domains = new DisjointSets();
    private final Set<Expr> ordered = new HashSet<>();
    private final Map<Expr, String> names = new HashMap<>();

    /** Adds a term that needs only to be told apart from its other values. */
    void add(Expr term) {
        equal.find(Terms.bare(term));
        domains.find(Terms.bare(term));
    }

    void equate(Expr first, Expr second) {
        equal.union(Terms.bare(first), Terms.bare(second));
        domains.union(Terms.bare(first), Terms.bare(second));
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
