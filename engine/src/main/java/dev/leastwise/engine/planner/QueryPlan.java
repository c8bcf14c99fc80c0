package dev.leastwise.engine.planner;

import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Plan;
import java.util.List;
import java.util.function.Function;

/** A finished plan. It holds recipes and no derived rows, so it may be built any number of times. */
record QueryPlan(
        Access access,
        boolean acyclic,
        boolean freeConnex,
        List<Integer> joinTree,
        List<Obstacle> obstacles,
        Function<Budget, Answers> builder)
        implements Plan {
    @Override
    public List<String> badPath() {
        return obstacles.stream()
                .filter(obstacle -> obstacle.cause() == Cause.BAD_PATH)
                .map(Obstacle::names)
                .findFirst()
                .orElse(List.of());
    }

    @Override
    public Answers build(Budget budget) {
        return builder.apply(budget);
    }
}
