package dev.leastwise.engine;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** A filter on the answers of a query. */
public sealed interface Condition {
    /** {@code variable operator score}. It fails where either side is NULL. */
    record Compare(String variable, Operator operator, Score score) implements Condition {}

    /** The score is one of some constants. */
    record Within(Score score, Ranges values) implements Condition {}

    /** One or more of some conditions hold. None of them is {@link Opaque}. */
    record Any(List<Condition> conditions) implements Condition {}

    /** All of some conditions hold. None of them is {@link Opaque}. */
    record All(List<Condition> conditions) implements Condition {}

    /**
     * Any other predicate, tested on each answer in turn.
     *
     * @param name what a {@link Plan} calls it
     * @param predicates makes one predicate for each cursor; its argument is {@link Cursor#rows()}
     */
    record Opaque(String name, Supplier<Predicate<int[]>> predicates) implements Condition {}
}
