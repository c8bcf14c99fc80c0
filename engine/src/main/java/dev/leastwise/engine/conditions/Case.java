package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.rows.FilterClause;
import java.util.ArrayList;
import java.util.List;

/**
 * One part of a disjoint union.
 *
 * @param tests conditions whose variables lie in one relation
 */
public record Case(List<Condition> tests, List<ScoreInequality> inequalities, List<Equality> equalities) {
    static final Case ALWAYS = new Case(List.of(), List.of(), List.of());

    /** Two variables, neither of them NULL, are equal. */
    record Equality(String one, String other) {}

    Case and(Condition test) {
        return new Case(concat(tests, List.of(test)), inequalities, equalities);
    }

    Case and(ScoreInequality inequality) {
        return new Case(tests, concat(inequalities, List.of(inequality)), equalities);
    }

    Case and(Equality equality) {
        return new Case(tests, inequalities, concat(equalities, List.of(equality)));
    }

    Case and(Case other) {
        return new Case(
                concat(tests, other.tests),
                concat(inequalities, other.inequalities),
                concat(equalities, other.equalities));
    }

    Case andNotNull(String variable) {
        return and(FilterClause.in(variable, Ranges.NOT_NULL));
    }

    private static <T> List<T> concat(List<T> first, List<T> second) {
        List<T> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }
}
