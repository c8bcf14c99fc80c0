package dev.leastwise.engine;

import static dev.leastwise.engine.Operator.LESS_OR_EQUAL;
import static dev.leastwise.engine.testing.Checks.verify;
import static dev.leastwise.engine.testing.Queries.atom;
import static dev.leastwise.engine.testing.Queries.atoms;
import static dev.leastwise.engine.testing.Queries.compare;
import static dev.leastwise.engine.testing.Queries.descending;
import static dev.leastwise.engine.testing.Queries.distinct;
import static dev.leastwise.engine.testing.Queries.full;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.leastwise.engine.testing.Checks;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The paper's worked examples, and the cases in which it needs correcting. */
class PaperTest {
    private static final List<Atom> TEAMS = atoms("e r1 s", "c r2 s", "a r3 s");
    private static final List<Atom> FORK = atoms("R0 x0", "R1 x1 y", "R2 x2 y");

    @Test
    void teamsByReliability() {
        assertEquals(
                Access.DIRECT,
                verify(full(TEAMS, List.of(), descending(Score.least("r1", "r2", "r3"))))
                        .access());
    }

    @Test
    void teamsWhoseWeakestIsTheEngineer() {
        List<Condition> weakest = List.of(compare("r1", LESS_OR_EQUAL, "r2", "r3"));
        assertEquals(Access.DIRECT, verify(full(TEAMS, weakest)).access());
        assertEquals(
                Access.DIRECT,
                verify(full(TEAMS, weakest, descending(Score.least("r1", "r2", "r3"))))
                        .access());
    }

    @Test
    void aFilterWithTwoPartialOrders() {
        assertEquals(
                Access.DIRECT,
                verify(full(FORK, List.of(compare("x0", LESS_OR_EQUAL, "x1", "x2"))))
                        .access());
    }

    @Test
    void filtersWithOneBoundComposeByMerging() {
        List<Condition> both =
                List.of(compare("x0", LESS_OR_EQUAL, "x0", "x1"), compare("x0", LESS_OR_EQUAL, "x0", "x2"));
        assertEquals(Access.DIRECT, verify(full(FORK, both)).access());
    }

    @Test
    void directAccessByTheMinimumOfThree() {
        assertEquals(
                Access.DIRECT,
                verify(full(FORK, List.of(), descending(Score.least("x0", "x1", "x2"))))
                        .access());
    }

    @Test
    void enumerationWithAFilterThatCannotBeEliminated() {
        Plan plan = verify(full(
                atoms("R0 x0 u", "R1 u v", "R2 v x1", "R3 x1 x2"), List.of(compare("x0", LESS_OR_EQUAL, "x1", "x2"))));
        assertEquals(Access.SELECTION, plan.access());
        assertEquals(List.of("x0", "u", "v", "x1"), plan.badPath());
    }

    @Test
    void rankedEnumerationOnABadPath() {
        Plan plan =
                verify(full(atoms("a x u", "b u y v", "c v z"), List.of(), descending(Score.greatest("z", "y", "x"))));
        assertEquals(List.of(new Plan.Obstacle(Plan.Cause.BAD_PATH, List.of("x", "u", "v", "z"))), plan.obstacles());
    }

    @Test
    void aBooleanQuestionIsLinearOnABadPath() {
        List<Atom> path = atoms("R0 x0 u", "R1 u v", "R2 v x1");
        assertEquals(
                Access.DIRECT,
                verify(distinct(path, List.of(compare("x0", LESS_OR_EQUAL, "x1"))))
                        .access());
    }

    @Test
    void anExistentialInequalityIsNoDeletionOfTuples() {
        List<Atom> atoms = List.of(atom("R x", 1, 5), atom("T z y", 0, 1, 1, 9, 1, 0));
        Query query = distinct(atoms, List.of(compare("x", LESS_OR_EQUAL, "y")), "x", "z");
        Plan plan = verify(query);
        assertEquals(Access.DIRECT, plan.access());
        assertEquals(
                Set.of(List.of(1, 0), List.of(1, 1), List.of(5, 1)),
                Checks.list(plan.build(Budget.UNLIMITED)).stream()
                        .map(rows -> List.of(
                                atoms.get(0).column("x")[rows[0]], atoms.get(1).column("z")[rows[1]]))
                        .collect(Collectors.toSet()));
    }

    @Test
    void anExistentialVariableCanCauseABadPath() {
        List<Atom> atoms = atoms("R x u", "S u v", "T v z y");
        Plan plan = verify(distinct(atoms, List.of(compare("x", LESS_OR_EQUAL, "y")), "x", "u", "v", "z"));
        assertEquals(Access.SELECTION, plan.access());
        assertEquals(List.of("x", "u", "v", "y"), plan.badPath());
    }

    @Test
    void aBadPathAwayFromTheBound() {
        Plan plan = verify(full(
                atoms("R0 x0", "R1 x1 u", "R2 u v", "R3 v x2"), List.of(compare("x0", LESS_OR_EQUAL, "x2", "x1"))));
        assertEquals(Access.SELECTION, plan.access());
        assertEquals(List.of("x1", "u", "v", "x2"), plan.badPath());
    }

    @Test
    void bucketsAreReadFromTheHighestThresholdDown() {
        List<Atom> atoms = List.of(
                atom("R0 x0 u", 5, 0, 5, 0), atom("R1 u v", 0, 0, 0, 1, 0, 0), atom("R2 v x1", 0, 1, 0, 2, 1, 3, 1, 9));
        Plan plan = verify(full(atoms, List.of(compare("x0", LESS_OR_EQUAL, "x1"))));
        assertEquals(Access.SELECTION, plan.access());
        assertEquals(2, Checks.list(plan.build(Budget.UNLIMITED)).size());
    }
}
