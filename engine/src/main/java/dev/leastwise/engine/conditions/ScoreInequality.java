package dev.leastwise.engine.conditions;

import dev.leastwise.engine.Condition;
import dev.leastwise.engine.Operator;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Score;
import dev.leastwise.engine.rows.FilterClause;
import java.util.List;

/**
 * {@code bound <= other}, or {@code >=} if mirrored. The bound is never NULL, and a NULL on the other side passes, as
 * a score skips it.
 */
record ScoreInequality(String bound, String other, boolean mirrored, boolean strict) {
    /** Returns the same comparison seen from the other side, which must not be NULL. */
    ScoreInequality flipped() {
        return new ScoreInequality(/* bound= */ other, /* other= */ bound, !mirrored, strict);
    }

    String low() {
        return mirrored ? other : bound;
    }

    String high() {
        return mirrored ? bound : other;
    }

    /** Returns the comparison as a test on the rows of a relation that holds both sides. */
    FilterClause asTest() {
        Operator operator = strict ? Operator.LESS : Operator.LESS_OR_EQUAL;
        return new FilterClause(List.of(
                List.of(new Condition.Compare(low(), operator, Score.least(high()))),
                List.of(FilterClause.in(other, Ranges.ONLY_NULL))));
    }
}
