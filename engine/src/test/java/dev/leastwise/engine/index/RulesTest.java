package dev.leastwise.engine.index;

import static dev.leastwise.engine.ranking.Joins.SEEDS;
import static dev.leastwise.engine.ranking.Joins.atom;
import static dev.leastwise.engine.ranking.Joins.ints;
import static dev.leastwise.engine.ranking.Joins.limited;
import static dev.leastwise.engine.ranking.Joins.path;
import static dev.leastwise.engine.ranking.Joins.ranked;
import static dev.leastwise.engine.ranking.Joins.star;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Atom;
import dev.leastwise.engine.ranking.RandomJoins;
import dev.leastwise.engine.ranking.RankedJoin;
import dev.leastwise.engine.ranking.RankedJoin.Band;
import dev.leastwise.engine.ranking.RankedJoin.Limit;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class RulesTest {
    @Test
    void aRankingHasAnIndexExactlyWithoutABadPath() {
        int bad = 0;
        for (int seed = 0; seed < 5 * SEEDS; seed++) {
            RankedJoin join = new RandomJoins(seed).ranked();
            Set<String> ends = Set.copyOf(join.ranking());
            boolean badPath = ends.stream().anyMatch(start -> badPath(join, start, 0, ends, Set.of()));
            assertEquals(!badPath, RankedIndex.exists(join), "seed " + seed);
            bad += badPath ? 1 : 0;
        }
        assertTrue(bad > SEEDS / 10);
    }

    @Test
    void aLimitHasAnIndexExactlyWithoutABadPathFromTheBoundOrAwayFromIt() {
        int onlyAway = 0;
        for (int seed = 0; seed < 20 * SEEDS; seed++) {
            RankedJoin join = new RandomJoins(seed).limited(seed % 2 == 0);
            Limit limit = join.limits().get(0);
            Set<String> near = neighbors(join, limit.bound());
            Set<String> far = new HashSet<>(limit.variables());
            far.removeAll(near);
            boolean from = badPath(join, limit.bound(), 0, far, Set.of());
            boolean away = far.stream().anyMatch(start -> badPath(join, start, 0, far, near));
            assertEquals(!from && !away, RankedIndex.exists(join), "seed " + seed);
            onlyAway += away && !from ? 1 : 0;
        }
        assertTrue(onlyAway > 0);
    }

    /** Whether a chordless path of three or more steps goes on from {@code last} to one of {@code ends}. */
    private static boolean badPath(RankedJoin join, String last, int steps, Set<String> ends, Set<String> blocked) {
        if (steps >= 3 && ends.contains(last)) {
            return true;
        }
        Set<String> further = neighbors(join, last);
        further.addAll(blocked);
        return neighbors(join, last).stream()
                .filter(next -> !next.equals(last) && !blocked.contains(next))
                .anyMatch(next -> badPath(join, next, steps + 1, ends, further));
    }

    private static Set<String> neighbors(RankedJoin join, String variable) {
        return join.atoms().stream()
                .map(Atom::variables)
                .filter(variables -> variables.contains(variable))
                .flatMap(Set::stream)
                .collect(Collectors.toCollection(HashSet::new));
    }

    @Test
    void aCycleHasNoIndex() {
        int[] one = ints(0);
        assertFalse(RankedIndex.exists(
                ranked(List.of(atom("a b", one, one), atom("b c", one, one), atom("c a", one, one)))));
    }

    @Test
    void theWeakestLinkCanBeRankedByAnyOneMemberOrByTheTeam() {
        List<Atom> team = star(3, 1, 1, 1).atoms();
        for (List<String> ranking : List.of(List.of("x0"), List.of("x1"), List.of("x0", "x1", "x2"))) {
            assertTrue(RankedIndex.exists(limited(team, ranking, "x0", "x1", "x2")), ranking::toString);
        }
    }

    @Test
    void limitsChainAndBandsShareOneRanking() {
        List<Atom> atoms = path(3, 1, 1, 1).atoms();
        List<Limit> chain = List.of(new Limit("x0", true, List.of("x1")), new Limit("x1", true, List.of("x2")));
        List<Band> band = List.of(new Band("k0", false, "x1", true, "x0"));
        assertTrue(RankedIndex.exists(new RankedJoin(atoms, List.of("x0"), chain, List.of())));
        assertTrue(RankedIndex.exists(new RankedJoin(atoms, List.of("x0"), chain.subList(1, 2), band)));
    }

    @Test
    void noFactorIsRankedByTwoThings() {
        List<Limit> limits = List.of(new Limit("x0", false, List.of("x1")), new Limit("k0", false, List.of("k2")));
        assertFalse(RankedIndex.exists(new RankedJoin(path(2, 1, 1, 1).atoms(), List.of(), limits, List.of())));
    }
}
