package dev.leastwise.engine.leaders;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.engine.Access;
import dev.leastwise.engine.Budget;
import dev.leastwise.engine.Query;
import dev.leastwise.engine.testing.Meter;
import dev.leastwise.engine.testing.Oracle;
import dev.leastwise.engine.testing.Queries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Holds the leaders of a query against brute force. */
final class LeaderChecks {
    /** The usual ones, and some that force large buckets, large ties, and conditions indexed or tested. */
    private static final List<Thresholds> THRESHOLDS =
            List.of(Thresholds.USUAL, new Thresholds(0, 0, 0), new Thresholds(1, 0, 1e9), new Thresholds(2, 0.5, 0.01));

    private final Query query;
    private final List<String> groupBy;
    private final Oracle oracle;
    private final Set<List<Integer>> answers = new HashSet<>();
    private final Comparator<int[]> byGroup;
    private final List<int[]> sorted = new ArrayList<>();

    LeaderChecks(Query query, List<String> groupBy) {
        this.query = query;
        this.groupBy = groupBy;
        this.oracle = new Oracle(query);
        this.byGroup = (one, other) -> Arrays.compareUnsigned(group(one), group(other));
        oracle.matches().stream()
                .filter(rows -> answers.add(oracle.identity(rows)))
                .forEach(sorted::add);
        sorted.sort(byGroup.thenComparing(oracle.order()));
    }

    private int[] group(int[] rows) {
        return groupBy.stream()
                .mapToInt(variable -> oracle.value(variable, rows))
                .toArray();
    }

    /** Checks each way to count, with counts and thresholds that the seed chooses, and returns the access. */
    Access checkAll(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Access access = Access.DIRECT;
        for (Leaders.Counted counted : Leaders.Counted.values()) {
            Thresholds thresholds = THRESHOLDS.get(random.nextInt(THRESHOLDS.size()));
            int count = random.nextInt(20) == 0 ? Integer.MAX_VALUE : 1 + random.nextInt(1 + random.nextInt(12));
            Leaders leaders = new Leaders(new Contest(query, groupBy, count, counted), thresholds, Budget.UNLIMITED);
            check(leaders, count, counted);
            access = leaders.access();
        }
        return access;
    }

    /** Checks the answers, their order, and what stays reserved. */
    private void check(Leaders leaders, int count, Leaders.Counted counted) {
        Supplier<String> message = () -> count + " " + counted + " by " + groupBy + Queries.describe(query);
        Meter meter = new Meter(2);
        int[][] found = leaders.find(meter);
        List<int[]> expected = expected(count, counted);
        assertEquals(query.atoms().size(), found.length, message);
        assertEquals(expected.size(), found[0].length, message);
        assertEquals((long) Integer.BYTES * found.length * expected.size(), meter.held(), message);
        assertEquals(leaders.access() == Access.DIRECT, leaders.obstacles().isEmpty(), message);
        if (query.free() == null) {
            long bound = new OutputGuard(new Contest(query, groupBy, count, counted), 1, meter).atLeast(Long.MAX_VALUE);
            boolean exact = bound > 0 && (query.order().size() <= 1 || counted == Leaders.Counted.ANSWERS);
            assertTrue(exact ? bound == expected.size() : bound <= expected.size(), message);
        }
        Comparator<int[]> order = byGroup.thenComparing(oracle.order());
        Set<List<Integer>> seen = new HashSet<>();
        for (int i = 0; i < expected.size(); i++) {
            int answer = i;
            int[] rows = Stream.of(found).mapToInt(column -> column[answer]).toArray();
            assertTrue(answers.contains(oracle.identity(rows)) && seen.add(oracle.identity(rows)), message);
            assertEquals(0, order.compare(expected.get(i), rows), message);
        }
    }

    private List<int[]> expected(int count, Leaders.Counted counted) {
        List<int[]> kept = new ArrayList<>();
        Comparator<int[]> order = oracle.order();
        int number = 0;
        int rank = 0;
        int denseRank = 0;
        for (int i = 0; i < sorted.size(); i++) {
            if (i == 0 || byGroup.compare(sorted.get(i - 1), sorted.get(i)) != 0) {
                number = 0;
                denseRank = 0;
            }
            if (++number == 1 || order.compare(sorted.get(i - 1), sorted.get(i)) != 0) {
                rank = number;
                denseRank++;
            }
            int place = switch (counted) {
                case ANSWERS -> number;
                case ANSWERS_WITH_TIES -> rank;
                case TIES -> denseRank;
            };
            if (place <= count) {
                kept.add(sorted.get(i));
            }
        }
        return kept;
    }
}
