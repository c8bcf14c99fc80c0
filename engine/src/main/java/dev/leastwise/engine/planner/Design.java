package dev.leastwise.engine.planner;

import dev.leastwise.engine.Access;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.recipe.Workspace;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A way to compute something, before any work is done.
 *
 * @param obstacles why it is not direct
 */
record Design<T>(List<Plan.Obstacle> obstacles, Function<Workspace, T> builder) {
    Access access() {
        return access(obstacles);
    }

    static Access access(List<Plan.Obstacle> obstacles) {
        return obstacles.stream()
                .map(obstacle -> switch (obstacle.cause()) {
                    case BAD_PATH, FURTHER_KEYS, COUNTED_ORDER -> Access.SELECTION;
                    case OPAQUE_CONDITION, CONFLICTING_CONDITION, ORDER -> Access.SCAN;
                    case CYCLE, PROJECTION -> Access.MATERIALIZED;
                })
                .max(Comparator.naturalOrder())
                .orElse(Access.DIRECT);
    }

    /** Returns a number that is smaller for a better design, and 0 if no rewrite could improve it. */
    long cost() {
        return obstacles.stream()
                .mapToLong(obstacle -> switch (obstacle.cause()) {
                    case OPAQUE_CONDITION, ORDER -> 0;
                    case FURTHER_KEYS -> 1;
                    case BAD_PATH -> 2;
                    case COUNTED_ORDER -> 4;
                    case CONFLICTING_CONDITION -> 1L << 8;
                    case CYCLE, PROJECTION -> 1L << 24;
                })
                .sum();
    }

    T build(Budget budget) {
        try (Workspace workspace = new Workspace(budget)) {
            return builder.apply(workspace);
        }
    }

    /** Returns this design with some earlier obstacles. */
    Design<T> after(List<Plan.Obstacle> earlier) {
        return new Design<>(
                Stream.concat(earlier.stream(), obstacles.stream()).distinct().toList(), builder);
    }

    static Plan.Obstacle obstacle(Plan.Cause cause, Collection<String> names) {
        return new Plan.Obstacle(cause, List.copyOf(names));
    }
}
