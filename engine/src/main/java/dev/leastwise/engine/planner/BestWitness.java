package dev.leastwise.engine.planner;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.conditions.Cases;
import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.recipe.Relation;
import dev.leastwise.engine.recipe.Relations;
import dev.leastwise.engine.rows.FilterClause;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A condition on existential variables, restated on the best witness of each component.
 *
 * @param relations stand for the components
 */
record BestWitness(List<Witnesses> relations, FilterClause clause) {
    /** Atoms that existential variables connect, and their free variables. */
    record Component(List<Relation> members, List<String> boundary) {
        List<String> held(List<String> variables, Set<String> free) {
            return VariableSets.without(variables, free).stream()
                    .filter(variable -> Relations.local(members, List.of(variable)))
                    .distinct()
                    .toList();
        }
    }

    static boolean serves(Condition.Compare compare) {
        return compare.score().variables().contains(compare.variable())
                || (compare.operator() != Operator.EQUAL && compare.operator() != Operator.NOT_EQUAL);
    }

    static boolean serves(Condition.Within within) {
        return within.values().size() == 1 && !within.values().contains(Atom.NULL);
    }

    /** Once no variable is below the range, the least minimum is the likeliest to fall in it. */
    static BestWitness of(Condition.Within within, List<Component> components, Set<String> free) {
        Score score = within.score();
        Ranges reached = Cases.beyond(within.values(), score.greatest()).union(within.values());
        List<Witnesses> relations = new ArrayList<>();
        List<String> variables = VariableSets.common(score.variables(), free);
        for (Component component : components) {
            List<String> scored = component.held(score.variables(), free);
            List<Relation> members = component.members();
            for (String variable : scored) {
                members = Relations.filter(members, FilterClause.of(FilterClause.in(variable, reached)));
            }
            Witnesses witnesses = new Witnesses(
                    members, component.boundary(), scored, null, new Witnesses.Sense(score.greatest(), false, false));
            relations.add(witnesses);
            variables.add(witnesses.best());
        }
        return new BestWitness(
                relations,
                FilterClause.of(new Condition.Within(new Score(score.greatest(), variables), within.values())));
    }

    static BestWitness of(Condition.Compare compare, List<Component> components, Set<String> free) {
        Score score = compare.score();
        Operator operator = asInequality(score.greatest() ? compare.operator().swapped() : compare.operator());
        boolean atMost = operator.holds(-1);
        Witnesses.Sense sense = new Witnesses.Sense(score.greatest(), atMost, !operator.holds(0));
        Witnesses bounding = null;
        List<Witnesses> scoring = new ArrayList<>();
        for (Component component : components) {
            List<String> scored = component.held(score.variables(), free);
            if (component.held(List.of(compare.variable()), free).isEmpty()) {
                scoring.add(new Witnesses(component.members(), component.boundary(), scored, null, sense));
            } else {
                List<Relation> members = Relations.filter(
                        component.members(), FilterClause.of(FilterClause.in(compare.variable(), Ranges.NOT_NULL)));
                bounding = new Witnesses(members, component.boundary(), scored, compare.variable(), sense);
            }
        }
        Restated restated = new Restated(
                bounding == null ? compare.variable() : bounding.best(),
                score.greatest() ? operator.swapped() : operator,
                score.greatest(),
                VariableSets.common(score.variables(), free),
                scoring,
                bounding != null && bounding.scores() ? bounding : null);
        List<Witnesses> relations =
                Stream.concat(Stream.ofNullable(bounding), scoring.stream()).toList();
        return new BestWitness(relations, new FilterClause(atMost ? restated.atMost() : restated.above()));
    }

    /** A bound that is part of the minimum equals it unless it is above it. */
    private static Operator asInequality(Operator operator) {
        return operator == Operator.EQUAL
                ? Operator.LESS_OR_EQUAL
                : operator == Operator.NOT_EQUAL ? Operator.GREATER : operator;
    }

    /**
     * The parts of the new comparison.
     *
     * @param scoring the components without the bound
     * @param own the component of the bound, if it holds some of the score too
     */
    private record Restated(
            String bound,
            Operator operator,
            boolean greatest,
            List<String> free,
            List<Witnesses> scoring,
            @Nullable Witnesses own) {
        private List<String> rest() {
            return Stream.concat(free.stream(), scoring.stream().map(Witnesses::best))
                    .toList();
        }

        private Condition compare(boolean greatestOf, List<String> variables) {
            return new Condition.Compare(bound, operator, new Score(greatestOf, variables));
        }

        List<List<Condition>> above() {
            List<List<Condition>> alternatives = new ArrayList<>();
            if (own != null) {
                alternatives.add(List.of(FilterClause.in(bound, Ranges.ONLY_NULL)));
            }
            if (!rest().isEmpty()) {
                alternatives.add(List.of(compare(greatest, rest())));
            }
            return alternatives;
        }

        /** If the best witnesses are all NULL the comparison is unknown, so one of them must give way to a lesser one. */
        List<List<Condition>> atMost() {
            List<String> known = scoring.stream().map(Witnesses::bestKnown).toList();
            if (own == null && free.isEmpty() && known.size() == 1) {
                return List.of(List.of(compare(greatest, known)));
            }
            List<List<Condition>> alternatives = new ArrayList<>();
            if (!rest().isEmpty()) {
                alternatives.add(List.of(compare(greatest, rest())));
            }
            List<Condition> unknown = new ArrayList<>();
            rest().forEach(variable -> unknown.add(FilterClause.in(variable, Ranges.ONLY_NULL)));
            if (own != null) {
                alternatives.add(and(unknown, FilterClause.in(own.bestKnown(), Ranges.NOT_NULL)));
                unknown.add(FilterClause.in(own.bestKnown(), Ranges.ONLY_NULL));
            }
            if (!known.isEmpty()) {
                alternatives.add(and(unknown, compare(!greatest, known)));
            }
            return alternatives;
        }

        private static List<Condition> and(List<Condition> conditions, Condition last) {
            return Stream.concat(conditions.stream(), Stream.of(last)).toList();
        }
    }
}
