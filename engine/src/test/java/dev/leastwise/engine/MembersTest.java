package dev.leastwise.engine;

import static dev.leastwise.engine.testing.Queries.atom;
import static dev.leastwise.engine.testing.Queries.compare;
import static dev.leastwise.engine.testing.Queries.descending;
import static dev.leastwise.engine.testing.Queries.full;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.hypergraph.VariableSets;
import dev.leastwise.engine.planner.Planner;
import dev.leastwise.engine.testing.Checks;
import dev.leastwise.engine.testing.Meter;
import dev.leastwise.engine.testing.RandomMembers;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Different members of a group. */
class MembersTest {
    private static final Budget ANY = Budget.UNLIMITED;

    @Test
    void membersAreDirect() {
        Checks.forSeeds(250, seed -> new RandomMembers(seed, 4).query(), (query, seed) -> {
            Plan plan = Engine.plan(query, ANY);
            assertEquals(Access.DIRECT, plan.access());
            Checks.verify(query, plan, seed);
        });
    }

    @Test
    void tiesOfAnySizeAreBroken() {
        Checks.forSeeds(
                30,
                seed -> new RandomMembers(seed, 3).withFurtherKeys(),
                (query, seed) -> Checks.verify(query, Planner.plan(query, seed % 2 == 0 ? 3 : 1 << 14, ANY), seed));
    }

    @Test
    void nearMissesAreRight() {
        Checks.forSeeds(
                40,
                seed -> new RandomMembers(seed, 3).nearMiss(),
                (query, seed) -> Checks.verify(query, Engine.plan(query, ANY), seed));
    }

    @Test
    void groupsByTheKeyComeFromTheIndex() {
        Checks.forSeeds(80, seed -> new RandomMembers(seed, 4).query(), (query, seed) -> {
            List<String> key =
                    VariableSets.common(List.of("g", "h"), query.atoms().get(0).variables());
            Meter meter = new Meter(1);
            Groups groups = Engine.group(query, key, meter).orElseThrow();
            assertTrue(meter.held() <= groups.bytes(), "holds " + meter.held());
            Checks.verifyGroups(query, key, groups, Ranges.of(1, 3));
        });
    }

    /** The members are drawn from 300 ids with {@code copies} rows each, and ranked by their row. */
    @ParameterizedTest
    @CsvSource({"3, 1, LESS", "12, 1, LESS", "12, 2, LESS", "9, 1, NOT_EQUAL", "9, 3, NOT_EQUAL"})
    void farJumpsAgreeWithArithmeticAndSteps(int members, int copies, Operator operator) {
        List<Atom> atoms = new ArrayList<>();
        List<Condition> conditions = new ArrayList<>();
        BigInteger count = BigInteger.ONE;
        for (int i = 0; i < members; i++) {
            atoms.add(atom("M id" + i + " x" + i, 300 * copies, (row, column) -> column == 0 ? row * 7 % 300 : row));
            for (int earlier = 0; earlier < i; earlier++) {
                conditions.add(compare("id" + earlier, operator, "id" + i));
            }
            count = count.multiply(BigInteger.valueOf((300L - i) * copies))
                    .divide(BigInteger.valueOf(operator == Operator.LESS ? i + 1 : 1));
        }
        Score least = new Score(
                false, IntStream.range(0, members).mapToObj(i -> "x" + i).toList());
        Answers answers =
                Engine.plan(full(atoms, conditions, descending(least)), ANY).build(ANY);
        assertEquals(count, answers.count(ANY));

        Cursor jumping = answers.cursor(ANY);
        Cursor stepping = answers.cursor(ANY);
        BigInteger position = count.divide(BigInteger.valueOf(3));
        assertTrue(stepping.seek(position));
        for (int step = 1; step < 400; step++) {
            assertTrue(stepping.next() && jumping.seek(position.add(BigInteger.valueOf(step))));
            assertArrayEquals(jumping.rows(), stepping.rows());
            assertEquals(
                    members,
                    Arrays.stream(jumping.rows())
                            .map(row -> row % 300)
                            .distinct()
                            .count());
        }
    }

    @Test
    void aStepSkipsAnyRunOfTakenIds() {
        int rows = 60_000;
        List<Atom> atoms = IntStream.range(0, 3)
                .mapToObj(i ->
                        atom("M id" + i + " x" + i, rows, (row, column) -> column == 1 ? row : row == 0 ? 2 : row % 2))
                .toList();
        Query query = full(
                atoms,
                List.of(compare("id0", Operator.LESS, "id1"), compare("id1", Operator.LESS, "id2")),
                descending(Score.greatest("x0", "x1", "x2")));
        Cursor cursor = Engine.plan(query, ANY).build(ANY).cursor(ANY);
        assertTrue(cursor.seek(0));
        for (int step = 0; step < rows; step++) {
            assertArrayEquals(
                    new int[] {0, 1, 0}, new int[] {cursor.rows()[0] % 2, cursor.rows()[1] % 2, cursor.rows()[2]});
            assertTrue(cursor.next());
        }
    }
}
