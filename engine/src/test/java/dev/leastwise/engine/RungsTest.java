package dev.leastwise.engine;

import static dev.leastwise.engine.Operator.EQUAL;
import static dev.leastwise.engine.Operator.GREATER;
import static dev.leastwise.engine.Operator.GREATER_OR_EQUAL;
import static dev.leastwise.engine.Operator.LESS;
import static dev.leastwise.engine.Operator.LESS_OR_EQUAL;
import static dev.leastwise.engine.Operator.NOT_EQUAL;
import static dev.leastwise.engine.testing.Checks.verify;
import static dev.leastwise.engine.testing.Queries.NULL;
import static dev.leastwise.engine.testing.Queries.ascending;
import static dev.leastwise.engine.testing.Queries.atom;
import static dev.leastwise.engine.testing.Queries.atoms;
import static dev.leastwise.engine.testing.Queries.compare;
import static dev.leastwise.engine.testing.Queries.descending;
import static dev.leastwise.engine.testing.Queries.distinct;
import static dev.leastwise.engine.testing.Queries.full;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Everyday shapes, each on the rung that it should reach and with the reason that it should give. */
class RungsTest {
    private static final List<Atom> TEAMS = atoms("e r1 s i1", "c r2 s i2", "a r3 s i3");
    private static final Score TEAM = Score.least("r1", "r2", "r3");

    private static void assertCauses(Query query, Plan.Cause... causes) {
        assertEquals(
                List.of(causes),
                verify(query).obstacles().stream().map(Plan.Obstacle::cause).toList());
    }

    private static Atom airports(String head) {
        return atom(head, 2, 7, 0, NULL, 1, 4, NULL, 3, NULL, 5);
    }

    @Test
    void twoLegTripsByTheLowestOfThreeAirports() {
        List<Atom> atoms = new ArrayList<>(atoms("r1 src dst", "r2 dst dst2"));
        atoms.addAll(List.of(airports("a1 src alt1"), airports("a2 dst alt2"), airports("a3 dst2 alt3")));
        assertCauses(full(atoms, List.of(), descending(Score.least("alt1", "alt2", "alt3"))));
    }

    @Test
    void lookUpsFollowChainsAndCompositeKeys() {
        List<Atom> atoms = new ArrayList<>(atoms("f a b c"));
        atoms.addAll(
                List.of(atom("d a b k", 0, 0, 1, 0, 1, 0, 1, 0, 1, 1, 1, 2), airports("g k x"), airports("h c y")));
        assertCauses(full(atoms, List.of(), descending(Score.least("x", "y"))));
    }

    @Test
    void aLookUpRemovesACycle() {
        List<Atom> atoms = new ArrayList<>(atoms("f a b", "g b c"));
        atoms.add(atom("d a c", 0, 1, 1, 1, 2, 0));
        Plan plan = verify(full(atoms, List.of()));
        assertEquals(Access.DIRECT, plan.access());
        assertEquals(List.of(-1, 0, 0), plan.joinTree());
    }

    @Test
    void aCoreIsNamedAndItsAtomsAreRoots() {
        Plan plan = verify(full(atoms("R a b", "S b c", "T c a", "U a x"), List.of(), ascending("x")));
        assertEquals(List.of(new Plan.Obstacle(Plan.Cause.CYCLE, List.of("R", "S", "T"))), plan.obstacles());
        assertEquals(List.of(-1, -1, -1, 0), plan.joinTree());
    }

    @Test
    void coresThatOnlyTouchAreJoinedApart() {
        Query bowTie = full(atoms("R a b", "S b c", "T c a", "U a d", "V d e", "W e a"), List.of());
        assertEquals(
                Set.of(List.of("R", "S", "T"), List.of("U", "V", "W")),
                Engine.plan(bowTie, Budget.UNLIMITED).obstacles().stream()
                        .map(Plan.Obstacle::names)
                        .collect(Collectors.toSet()));
    }

    @Test
    void everyOperatorIsDirectOnAStarUnderTheOrderOfItsScore() {
        for (Operator operator : Operator.values()) {
            assertCauses(full(TEAMS, List.of(compare("r1", operator, "r2", "r3")), descending(TEAM)));
            assertCauses(full(TEAMS, List.of(compare("r1", operator, "r2", "r3")), ascending("i1")));
        }
    }

    @Test
    void eitherSideOfAnInequalityCanCarryTheOrder() {
        assertCauses(full(TEAMS, List.of(compare("r1", LESS, "r2")), ascending("i1")));
        assertCauses(full(TEAMS, List.of(compare("r1", LESS, "r2")), ascending("i2")));
    }

    @Test
    void aBandIsDirect() {
        assertCauses(full(
                TEAMS, List.of(compare("r2", GREATER_OR_EQUAL, "r1"), compare("r2", LESS, "i1")), ascending("i1")));
    }

    @Test
    void anOrderByALimitedTableIsFoundByCounting() {
        Query query = full(
                TEAMS,
                List.of(compare("r1", LESS, "r2"), compare("r2", LESS, "r3")),
                descending(Score.least("i1", "i3")));
        assertCauses(query, Plan.Cause.COUNTED_ORDER);
    }

    @Test
    void onlyTheConflictingConditionIsScanned() {
        Plan plan = verify(
                full(TEAMS, List.of(compare("r1", LESS, "r2"), compare("r1", LESS, "r3"), compare("i2", LESS, "i3"))));
        assertEquals(
                List.of(new Plan.Obstacle(Plan.Cause.CONFLICTING_CONDITION, List.of("i2", "i3"))), plan.obstacles());
    }

    @Test
    void aMirroredFilterOnABadPathIsSweptInTheOrderOfItsBound() {
        Condition filter = new Condition.Compare("x", GREATER, Score.greatest("y", "z"));
        assertCauses(full(atoms("a x u", "b u y v", "c v z"), List.of(filter), ascending("x")), Plan.Cause.BAD_PATH);
    }

    @Test
    void everyOperatorButEqualityIsSweptOnABadPath() {
        List<Atom> path = atoms("a x u", "b u y v", "c v z");
        for (Operator operator : Operator.values()) {
            Access access = verify(full(path, List.of(compare("x", operator, "y", "z"))))
                    .access();
            assertEquals(operator == EQUAL ? Access.SCAN : Access.SELECTION, access);
        }
    }

    @Test
    void manyRangesOfAScoreAreIndexed() {
        Ranges evens = Ranges.of(IntStream.range(0, 1000).toArray());
        assertCauses(full(TEAMS, List.of(new Condition.Within(TEAM, evens))));
    }

    @Test
    void existsWithABandOrAnInequationIsDirect() {
        List<Atom> atoms = List.of(
                atom("a row k lo hi", 9, (row, column) -> column == 0 ? row : (row * column + column) % 4),
                atoms("b k t").get(0));
        assertCauses(distinct(
                atoms, List.of(compare("t", GREATER_OR_EQUAL, "lo"), compare("t", LESS_OR_EQUAL, "hi")), "row"));
        assertCauses(distinct(atoms, List.of(compare("t", NOT_EQUAL, "lo")), "row"));
        assertCauses(distinct(atoms, List.of(compare("t", EQUAL, "lo")), "row"));
    }

    @Test
    void anAllNullWitnessDoesNotHideALesserOne() {
        List<Atom> atoms = List.of(atom("a x w", 1, NULL, 1, 2, 4, NULL, 4, 5), atom("b y", NULL, 3));
        Plan plan = verify(distinct(atoms, List.of(compare("x", LESS_OR_EQUAL, "w", "y")), "x", "w"));
        assertEquals(Access.DIRECT, plan.access());
        assertEquals(BigInteger.valueOf(3), plan.build(Budget.UNLIMITED).count(Budget.UNLIMITED));
    }

    @Test
    void distinctOverADimensionIsDirect() {
        assertCauses(distinct(List.of(atoms("f k x").get(0), airports("d k name")), List.of(), "x", "name"));
        assertCauses(distinct(atoms("f k x", "d k name"), List.of(), "x", "name"), Plan.Cause.PROJECTION);
    }

    @Test
    void furtherKeysAreAnObstacleOnlyWhereATieCanBeLarge() {
        SortKey[] order = {descending(Score.least("x", "y")), ascending("i")};
        Atom heavy = atom("b k y", 3000, (row, column) -> 0);
        Query tied =
                full(List.of(atom("a k x i", 3000, (row, column) -> column == 2 ? row : 0), heavy), List.of(), order);
        assertEquals(
                List.of(new Plan.Obstacle(Plan.Cause.FURTHER_KEYS, List.of("i"))),
                Engine.plan(tied, Budget.UNLIMITED).obstacles());
        IntBinaryOperator spread = (row, column) -> column == 0 ? row / 10 : row;
        Query untied = full(List.of(atom("a k x i", 3000, spread), atom("b k y", 3000, spread)), List.of(), order);
        assertEquals(Access.DIRECT, Engine.plan(untied, Budget.UNLIMITED).access());
        Query oneAtom = full(tied.atoms(), List.of(), ascending("x"), ascending("i"));
        assertEquals(Access.DIRECT, Engine.plan(oneAtom, Budget.UNLIMITED).access());
    }

    @Test
    void theLargestValuesSurviveMirroring() {
        int most = Atom.MAX_VALUE;
        List<Atom> atoms =
                List.of(atom("a x", 0, most, NULL, most), atom("b y", most, 0, NULL, 7), atom("c z", most, NULL, 0));
        for (Operator operator : Operator.values()) {
            List<Condition> filter = List.of(new Condition.Compare("x", operator, Score.greatest("y", "z")));
            verify(full(atoms, filter, descending(Score.greatest("x", "y", "z")), ascending("y")));
            verify(distinct(atoms, filter, "y"));
        }
    }

    @Test
    void aChainOfSixtyFourAtomsIsPlanned() {
        for (boolean keyed : new boolean[] {false, true}) {
            List<Atom> chain = IntStream.range(0, 64)
                    .mapToObj(i -> atom(
                            "R" + i + " v" + i + " v" + (i + 1), 4, (row, column) -> keyed ? row : row >> column & 1))
                    .toList();
            Plan plan = Engine.plan(full(chain, List.of(), descending(Score.least("v64", "v0"))), Budget.UNLIMITED);
            assertEquals(keyed ? 0 : 65, plan.badPath().size());
            assertEquals(
                    keyed ? BigInteger.valueOf(4) : BigInteger.TWO.pow(65),
                    plan.build(Budget.UNLIMITED).count(Budget.UNLIMITED));
        }
    }

    @Test
    void anUnknownVariableIsRefusedByName() {
        Query query = full(TEAMS, List.of(), ascending("missing"));
        assertTrue(assertThrows(IllegalArgumentException.class, () -> Engine.plan(query, Budget.UNLIMITED))
                .getMessage()
                .contains("missing"));
    }
}
