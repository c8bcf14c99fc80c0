package dev.leastwise.engine.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Access;
import dev.leastwise.engine.Answers;
import dev.leastwise.engine.Atom;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Cursor;
import dev.leastwise.engine.Distribution;
import dev.leastwise.engine.Engine;
import dev.leastwise.engine.Groups;
import dev.leastwise.engine.Plan;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.Ranges;
import dev.leastwise.engine.Tally;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Holds the engine's answers against the {@link Oracle}. */
public final class Checks {
    private static final Budget ANY = Budget.UNLIMITED;

    private final Oracle oracle;
    private final RandomQueries random;

    private Checks(Query query, long seed) {
        this.oracle = new Oracle(query);
        this.random = new RandomQueries(seed, 0);
    }

    /** Checks the answers, their order, every kind of move and some views, and returns the plan. */
    public static Plan verify(Query query) {
        Plan plan = Engine.plan(query, ANY);
        verify(query, plan, 0);
        return plan;
    }

    public static void verify(Query query, Plan plan, long seed) {
        Meter meter = new Meter(1);
        Answers answers = plan.build(meter);
        assertTrue(
                meter.held() >= 0 && meter.held() <= answers.bytes(),
                "holds " + meter.held() + " of " + answers.bytes());
        assertEquals(plan.access() == Access.DIRECT, plan.obstacles().isEmpty());
        new Checks(query, seed).verify(answers);
    }

    /** Runs a test for some seeds, or for as many as the property {@code seeds} says, and names the query that fails. */
    public static void forSeeds(int count, IntFunction<Query> generator, ObjIntConsumer<Query> test) {
        for (int seed = 0; seed < Integer.getInteger("seeds", count); seed++) {
            Query query = generator.apply(seed);
            try {
                test.accept(query, seed);
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("seed " + seed + ": " + e + Queries.describe(query), e);
            }
        }
    }

    public static List<int[]> list(Answers answers) {
        List<int[]> listed = new ArrayList<>();
        Cursor cursor = answers.cursor(ANY);
        int[] rows = cursor.rows();
        for (boolean found = cursor.seek(0); found; found = cursor.next()) {
            listed.add(rows.clone());
        }
        return listed;
    }

    private void verify(Answers answers) {
        List<int[]> listed = list(answers);
        Set<List<Integer>> expected = oracle.answers();
        assertEquals(expected.size(), listed.size(), "number of answers");
        assertEquals(expected, listed.stream().map(oracle::identity).collect(Collectors.toSet()));
        Comparator<int[]> order = oracle.order();
        for (int i = 1; i < listed.size(); i++) {
            assertTrue(order.compare(listed.get(i - 1), listed.get(i)) <= 0, "order");
        }
        verifyMoves(answers, listed);
        verifyDistribution(
                answers.distribution(), listed.stream().map(oracle::firstKey).toList(), random.ranges());
        Answers view = answers;
        for (int depth = 0; depth < 3; depth++) {
            view = derive(view, listed);
            verifyMoves(view, listed);
        }
        verifyDistribution(
                view.distribution(), listed.stream().map(oracle::firstKey).toList(), random.ranges());
    }

    /** Takes a random view, and does the same to the list. */
    private Answers derive(Answers answers, List<int[]> listed) {
        int kind = random.nextInt(5);
        if (kind < 2) {
            Collections.reverse(listed);
            return answers.reversed();
        }
        if (kind < 4) {
            boolean first = kind == 2;
            listed.sort(Comparator.comparing(rows -> (oracle.firstKey(rows) == Atom.NULL) != first));
            return answers.withNullsFirst(first);
        }
        Ranges values = random.ranges();
        listed.removeIf(rows -> !values.contains(oracle.firstKey(rows)));
        return answers.within(values);
    }

    /** Jumps to both ends and to random places, and walks to and fro from each. */
    private void verifyMoves(Answers answers, List<int[]> listed) {
        Cursor cursor = answers.cursor(ANY);
        int size = listed.size();
        for (int start : new int[] {random.nextInt(size + 1), size - 1, size, 0, random.nextInt(size + 1)}) {
            int at = Math.max(0, start);
            boolean found = at % 2 == 0 ? cursor.seek(at) : cursor.seek(BigInteger.valueOf(at));
            boolean forward = start != size - 1;
            for (int step = 0; step < 24; step++) {
                assertEquals(at >= 0 && at < size, found, "found");
                if (!found) {
                    break;
                }
                assertEquals(oracle.identity(listed.get(at)), oracle.identity(cursor.rows()));
                forward ^= random.nextInt(6) == 0;
                found = forward ? cursor.next() : cursor.previous();
                at += forward ? 1 : -1;
            }
        }
        new TieSteps(listed, oracle::firstKey, oracle::identity).check(cursor, "steps within a tie");
        assertEquals(BigInteger.valueOf(size), answers.count(ANY));
    }

    public static void verifyDistribution(Distribution distribution, List<Integer> scores, Ranges some) {
        Map<Integer, Long> counts = new TreeMap<>();
        scores.forEach(score -> counts.merge(score, 1L, Long::sum));
        assertEquals(List.copyOf(counts.entrySet()), entries(distribution.tally(ANY)));
        assertEquals(
                scores.stream().filter(some::contains).count(),
                distribution.count(some, ANY).longValueExact());
        List<Integer> known =
                scores.stream().filter(score -> score != Atom.NULL).sorted().toList();
        for (int position = known.size() - 1; position >= 0; position -= 1 + position / 2) {
            assertEquals(known.get(position), distribution.valueAt(BigInteger.valueOf(position), ANY));
        }
    }

    public static void verifyGroups(Query query, List<String> variables, Groups groups, Ranges some) {
        Oracle oracle = new Oracle(query);
        Map<List<Integer>, List<Integer>> expected = oracle.matches().stream()
                .collect(Collectors.groupingBy(
                        rows -> variables.stream()
                                .map(variable -> oracle.value(variable, rows))
                                .toList(),
                        Collectors.mapping(oracle::firstKey, Collectors.toList())));
        assertEquals(expected.size(), groups.size());
        for (int i = 0; i < groups.size(); i++) {
            int group = i;
            List<Integer> scores = expected.remove(IntStream.range(0, variables.size())
                    .mapToObj(index -> groups.key(group, index))
                    .toList());
            assertEquals(scores.size(), groups.count(group).intValueExact());
            verifyDistribution(groups.distribution(group), scores, some);
        }
    }

    public static List<Map.Entry<Integer, Long>> entries(Tally tally) {
        return IntStream.range(0, tally.size())
                .mapToObj(i -> Map.entry(tally.value(i), tally.count(i)))
                .toList();
    }
}
