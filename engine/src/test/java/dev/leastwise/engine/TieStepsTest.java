package dev.leastwise.engine;

import static dev.leastwise.engine.testing.Queries.atom;
import static dev.leastwise.engine.testing.Queries.descending;
import static dev.leastwise.engine.testing.Queries.full;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.testing.Checks;
import dev.leastwise.engine.testing.Oracle;
import dev.leastwise.engine.testing.TieSteps;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A cursor may decline to step within a tie, so the shared checks alone would pass if none ever did. */
class TieStepsTest {
    @Test
    void anIndexStepsInRunsThroughEveryView() {
        List<Atom> atoms = List.of(
                atom("A k x", 24, (row, column) -> column == 0 ? row % 2 : row % 5 - 1),
                atom("B k y", 24, (row, column) -> column == 0 ? row % 2 : row % 7 - 1));
        Query query = full(atoms, List.of(), descending(Score.least("x", "y")));
        Oracle oracle = new Oracle(query);
        Answers answers = Engine.plan(query, Budget.UNLIMITED).build(Budget.UNLIMITED);
        Answers some = answers.within(Ranges.of(0, 1, 2, 4));
        for (Answers view : List.of(answers, answers.reversed(), answers.withNullsFirst(true), some, some.reversed())) {
            TieSteps steps = new TieSteps(Checks.list(view), oracle::firstKey, Arrays::toString);
            assertTrue(steps.check(view.cursor(Budget.UNLIMITED), "a view") > 0);
        }
    }
}
