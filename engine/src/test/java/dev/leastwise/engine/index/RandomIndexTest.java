package dev.leastwise.engine.index;

import static dev.leastwise.engine.Budget.UNLIMITED;
import static dev.leastwise.engine.ranking.Joins.SEEDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Tally;
import dev.leastwise.engine.ranking.BruteForce;
import dev.leastwise.engine.ranking.RandomJoins;
import dev.leastwise.engine.ranking.RankedGroups;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.Ranking;
import dev.leastwise.engine.testing.Meter;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RandomIndexTest {
    @Test
    void rankingsAgreeWithBruteForce() {
        assertTrue(checkAll(RandomJoins::ranked) > SEEDS / 2);
    }

    @Test
    void limitsAgreeWithBruteForce() {
        assertTrue(checkAll(joins -> joins.limited(false)) > SEEDS / 2);
    }

    @Test
    void limitsBandsAndRankingsTogetherAgreeWithBruteForce() {
        assertTrue(checkAll(RandomJoins::mixed) > SEEDS / 3);
    }

    private static int checkAll(Function<RandomJoins, RankedJoin> kind) {
        int indexed = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            RankedJoin join = kind.apply(new RandomJoins(seed));
            if (RankedIndex.exists(join)) {
                Meter meter = new Meter(1);
                Ranking index = RankedIndex.build(join, meter);
                assertEquals(meter.held(), index.bytes(), "seed " + seed);
                new BruteForce(join).check(index, "seed " + seed);
                indexed++;
            }
        }
        return indexed;
    }

    @Test
    void participationAgreesWithBruteForce() {
        for (int seed = 0; seed < SEEDS; seed++) {
            RankedJoin join = new RandomJoins(seed).mixed();
            int atom = seed % join.atoms().size();
            Optional<Tally> tally = RankedIndex.participation(join, atom, UNLIMITED);
            RankedJoin unranked = new RankedJoin(join.atoms(), List.of(), join.limits(), join.bands());
            assertEquals(RankedIndex.exists(unranked), tally.isPresent(), "seed " + seed);
            if (tally.isPresent()) {
                TreeMap<Integer, BigInteger> expected = new TreeMap<>();
                new BruteForce(join)
                        .answers()
                        .forEach(rows -> expected.merge(rows[atom], BigInteger.ONE, BigInteger::add));
                BruteForce.checkTally(expected, tally.get(), "seed " + seed);
            }
        }
    }

    @Test
    void countsByTheVariablesOfOneAtomAreAlwaysServed() {
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomJoins joins = new RandomJoins(seed);
            RankedJoin join = joins.join(List.of(), List.of(), List.of());
            assertTrue(checkGroups(join, joins.variablesOfOneAtom(), "seed " + seed), "seed " + seed);
        }
    }

    @Test
    void groupsAgreeWithBruteForce() {
        int served = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomJoins joins = new RandomJoins(seed);
            RankedJoin join = seed % 3 == 0 ? joins.mixed() : joins.ranked();
            List<String> variables = seed % 2 == 0 ? joins.variablesOfOneAtom() : joins.someVariables(0, 3);
            served += checkGroups(join, variables, "seed " + seed) ? 1 : 0;
        }
        assertTrue(served > SEEDS / 2);
    }

    private static boolean checkGroups(RankedJoin join, List<String> variables, String label) {
        Meter meter = new Meter(1);
        RankedGroups groups = RankedIndex.group(join, variables, meter).orElse(null);
        assertEquals(groups == null ? 0 : groups.bytes(), meter.held(), label);
        if (groups == null) {
            return false;
        }
        BruteForce truth = new BruteForce(join);
        Map<List<Integer>, List<int[]>> expected = new HashMap<>(truth.answers().stream()
                .collect(Collectors.groupingBy(rows -> variables.stream()
                        .map(variable -> BruteForce.value(join, rows, variable))
                        .toList())));
        assertEquals(expected.size(), groups.size(), label);
        IntStream.range(0, groups.size()).forEach(group -> {
            List<Integer> key = IntStream.range(0, variables.size())
                    .mapToObj(i -> groups.key(group, i))
                    .toList();
            truth.checkRanks(groups.ranks(group), expected.remove(key), label);
        });
        return true;
    }
}
