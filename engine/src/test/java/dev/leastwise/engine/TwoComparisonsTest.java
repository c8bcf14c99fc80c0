package dev.leastwise.engine;

import static dev.leastwise.engine.Budget.UNLIMITED;
import static dev.leastwise.engine.testing.Queries.atom;
import static dev.leastwise.engine.testing.Queries.compare;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.planner.Planner;
import dev.leastwise.engine.testing.Checks;
import dev.leastwise.engine.testing.Oracle;
import dev.leastwise.engine.testing.Queries;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Two tables that are compared twice, or once under a score of both, with other tables around them. */
class TwoComparisonsTest {
    private static final List<Operator> OPERATORS = List.of(
            Operator.LESS, Operator.LESS_OR_EQUAL, Operator.GREATER, Operator.GREATER_OR_EQUAL, Operator.NOT_EQUAL);

    private static Query query(int seed, int sortKeys) {
        Random random = new Random(seed);
        String key = random.nextBoolean() ? " k" : "";
        boolean lookedUp = random.nextInt(4) == 0;
        List<Atom> atoms = new ArrayList<>();
        atoms.add(table("A ax ay ar i" + key, 12, random));
        atoms.add(table("B bx by bz j" + (lookedUp ? "" : " br") + key, 12, random));
        if (lookedUp) {
            atoms.add(atom("L j br", 3, (row, column) -> column == 0 ? row : random.nextInt(6) - 1));
        }
        List<String> scored = new ArrayList<>(List.of("ar", "br"));
        switch (random.nextInt(5)) {
            case 0 -> atoms.add(table("C i", 4, random));
            case 1 -> atoms.add(table("C j", 4, random));
            case 2 -> {
                atoms.add(table("C cr" + key, 3, random));
                scored.add("cr");
            }
            default -> {}
        }
        Supplier<Operator> any = () -> OPERATORS.get(random.nextInt(OPERATORS.size()));
        List<Condition> conditions = switch (seed % 3) {
            case 0 -> List.of(compare("ax", any.get(), "bx"));
            case 1 -> List.of(compare("ax", any.get(), "bx"), compare("by", any.get(), "ay"));
            default ->
                List.of(
                        compare("ax", OPERATORS.get(2 + random.nextInt(2)), "bx"),
                        compare("ax", OPERATORS.get(random.nextInt(2)), "bz"));
        };
        List<SortKey> order = new ArrayList<>();
        while (order.size() < sortKeys) {
            Score score = order.isEmpty() && seed % 3 != 1
                    ? new Score(random.nextBoolean(), scored)
                    : Score.least(List.of("ar", "br", "ax", "by").get(random.nextInt(4)));
            order.add(new SortKey(score, random.nextBoolean(), random.nextBoolean()));
        }
        return new Query(atoms, conditions, null, order);
    }

    /** Variables of one letter are join keys. */
    private static Atom table(String head, int rows, Random random) {
        String[] words = head.split(" ", -1);
        boolean nulls = random.nextBoolean();
        return atom(
                head,
                rows,
                (row, column) -> nulls && random.nextInt(6) == 0
                        ? Atom.NULL
                        : random.nextInt(words[column + 1].length() == 1 ? 2 : 5));
    }

    @Test
    void anOrderIsDirect() {
        Checks.forSeeds(
                300,
                seed -> query(seed, 1),
                (query, seed) ->
                        assertEquals(Access.DIRECT, Checks.verify(query).access()));
    }

    @Test
    void largeTiesNeedNoScan() {
        Checks.forSeeds(100, seed -> query(seed, 3), (query, seed) -> {
            Plan plan = Planner.plan(query, 3, UNLIMITED);
            assertTrue(plan.access().compareTo(Access.SELECTION) <= 0);
            Checks.verify(query, plan, seed);
        });
    }

    @Test
    void everyTableHasCountsByRow() {
        Checks.forSeeds(150, seed -> query(seed, 0), (query, seed) -> {
            int atom = seed / 3 % query.atoms().size();
            Map<Integer, Long> expected = new TreeMap<>();
            new Oracle(query).matches().forEach(rows -> expected.merge(rows[atom], 1L, Long::sum));
            assertEquals(
                    List.copyOf(expected.entrySet()),
                    Checks.entries(Engine.participation(query, atom, UNLIMITED).orElseThrow()));
        });
    }

    @Test
    void groupsHaveCountsAndAJoinKeyHasScores() {
        Checks.forSeeds(150, seed -> query(seed, 1), (ordered, seed) -> {
            boolean byKey = ordered.atoms().get(0).variables().contains("k");
            String variable = byKey ? "k" : seed % 2 == 0 ? "i" : "bz";
            Query query = byKey ? ordered : Queries.full(ordered.atoms(), ordered.conditions());
            Oracle oracle = new Oracle(query);
            Map<Integer, List<Integer>> expected = oracle.matches().stream()
                    .collect(Collectors.groupingBy(
                            rows -> oracle.value(variable, rows),
                            Collectors.mapping(oracle::firstKey, Collectors.toList())));
            Groups groups = Engine.group(query, List.of(variable), UNLIMITED).orElseThrow();
            assertEquals(expected.size(), groups.size());
            for (int group = 0; group < groups.size(); group++) {
                Checks.verifyDistribution(
                        groups.distribution(group), expected.get(groups.key(group, 0)), Ranges.of(1, 3));
            }
        });
    }
}
