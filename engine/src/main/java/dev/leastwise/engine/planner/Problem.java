package dev.leastwise.engine.planner;

import dev.leastwise.engine.Condition;
import dev.leastwise.engine.SortKey;
import dev.leastwise.engine.conditions.Case;
import dev.leastwise.engine.conditions.Cases;
import dev.leastwise.engine.hypergraph.Hypergraph;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.recipe.Workspace;
import dev.leastwise.engine.rows.FilterClause;
import dev.leastwise.engine.rows.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A query in the planner's hands. NULL keys are gone, so NULL joins like any other value.
 *
 * @param slots the tables that the origins of the relations refer to
 */
record Problem(
        Function<Workspace, Slots> slots, List<Relation> relations, List<FilterClause> clauses, List<SortKey> order) {
    /** Returns a problem whose answers name the rows of its own relations. */
    static Problem over(List<Relation> relations, List<FilterClause> clauses, List<SortKey> order) {
        return new Problem(
                workspace -> Slots.of(workspace.load(relations)), Relations.inOwnSlots(relations), clauses, order);
    }

    Problem with(List<Relation> others) {
        return new Problem(slots, others, clauses, order);
    }

    Problem with(List<Relation> others, List<FilterClause> otherClauses) {
        return new Problem(slots, others, otherClauses, order);
    }

    Hypergraph graph() {
        return Relations.graph(relations);
    }

    /** Returns the variables of the clauses and of the order. */
    Set<String> mentioned() {
        Set<String> variables = VariableSets.of(order);
        clauses.forEach(clause -> variables.addAll(clause.variables()));
        return variables;
    }

    boolean hasOpaque() {
        return clauses.stream().anyMatch(FilterClause::opaque);
    }

    /** Turns into filters the clauses that single relations can test: their own, and floors on a LEAST. */
    Problem localized() {
        List<Relation> filtered = relations;
        List<FilterClause> across = new ArrayList<>();
        for (FilterClause clause : clauses) {
            List<FilterClause> tests = asTests(clause);
            if (tests == null) {
                across.add(clause);
                continue;
            }
            for (FilterClause test : tests) {
                filtered = Relations.filter(filtered, test);
            }
        }
        return with(filtered, across);
    }

    private @Nullable List<FilterClause> asTests(FilterClause clause) {
        if (!clause.opaque() && Relations.local(relations, clause.variables())) {
            return List.of(clause);
        }
        if (clause.only() instanceof Condition.Within within && within.values().size() <= 1) {
            List<Case> cases = new Cases(relations).byRange(within);
            return cases.size() == 1
                    ? cases.get(0).tests().stream().map(FilterClause::of).toList()
                    : null;
        }
        return null;
    }
}
