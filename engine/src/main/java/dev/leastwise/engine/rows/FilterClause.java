package dev.leastwise.engine.rows;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.hypergraph.VariableSets;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A filter that holds if all the conditions of some alternative do. Most are one condition. Unless the clause is only
 * tested on rows, no answer may meet two alternatives.
 */
public record FilterClause(List<List<Condition>> alternatives) {
    public static FilterClause of(Condition condition) {
        return new FilterClause(List.of(List.of(condition)));
    }

    /** Returns the condition that a variable is one of some values. */
    public static Condition.Within in(String variable, Ranges values) {
        return new Condition.Within(Score.least(variable), values);
    }

    /** Returns the condition, if there is just one. */
    public @Nullable Condition only() {
        return alternatives.size() == 1 && alternatives.get(0).size() == 1
                ? alternatives.get(0).get(0)
                : null;
    }

    public boolean opaque() {
        return only() instanceof Condition.Opaque;
    }

    public Set<String> variables() {
        Set<String> variables = new LinkedHashSet<>();
        alternatives.forEach(all -> all.forEach(condition -> variables.addAll(VariableSets.of(condition))));
        return variables;
    }

    /** Returns true only if no answer in which {@code variable} is NULL meets the clause. */
    public boolean rejectsNull(String variable) {
        List<String> alone = List.of(variable);
        if (only() instanceof Condition.Compare compare) {
            return compare.variable().equals(variable)
                    || compare.score().variables().equals(alone);
        }
        return only() instanceof Condition.Within within
                && within.score().variables().equals(alone)
                && !within.values().contains(Atom.NULL);
    }

    /** Returns a maker of tests on a cursor's rows, one for each thread. */
    public Supplier<Predicate<int[]>> compile(Slots slots) {
        return () -> alternatives.stream()
                .map(all -> all.stream()
                        .map(condition -> test(condition, slots))
                        .reduce(Predicate::and)
                        .orElse(rows -> true))
                .reduce(Predicate::or)
                .orElse(rows -> false);
    }

    private static Predicate<int[]> test(Condition condition, Slots slots) {
        if (condition instanceof Condition.Compare compare) {
            ScoreReader left = slots.reader(compare.variable());
            ScoreReader right = slots.reader(compare.score());
            Operator operator = compare.operator();
            return rows -> {
                int value = left.read(rows);
                int score = right.read(rows);
                return value != Atom.NULL && score != Atom.NULL && operator.holds(value - score);
            };
        }
        if (condition instanceof Condition.Within within) {
            ScoreReader score = slots.reader(within.score());
            return rows -> within.values().contains(score.read(rows));
        }
        if (condition instanceof Condition.Opaque opaque) {
            return opaque.predicates().get();
        }
        List<List<Condition>> alternatives = condition instanceof Condition.Any any
                ? any.conditions().stream().map(List::of).toList()
                : List.of(((Condition.All) condition).conditions());
        return new FilterClause(alternatives).compile(slots).get();
    }
}
