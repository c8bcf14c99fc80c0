package dev.leastwise.driver.endtoend.wide;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.endtoend.wide.WideGenerator.Ties;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * Seeded random queries, nested and of mixed types, against DuckDB. {@code -Dqueries=n} runs more, and {@code
 * -DfirstSeed=s} others; with {@code -Dqueries=1}, that repeats one failure.
 */
@Isolated("It changes the JVM's time zone")
class WideQueriesTest {
    private static final int QUERIES = Integer.getInteger("queries", 500);
    private static final long FIRST_SEED = Long.getLong("firstSeed", 0);
    private static final int SHOWN_OF_A_KIND = 3;

    @TempDir
    Path folder;

    private final Map<String, List<String>> failures = new TreeMap<>();
    private final List<Long> skipped = new ArrayList<>();
    private final Set<String> accesses = new HashSet<>();

    @Test
    void agreeWithDuckDb() throws SQLException {
        check("UTC", QUERIES, seed -> new WideGenerator(seed, Ties.BROKEN).query());
        assertTrue(
                QUERIES < 500 || accesses.containsAll(List.of("direct", "selection", "scan", "materialized")),
                () -> "Only these kinds of access ran: " + accesses);
    }

    @Test
    void agreeWithDuckDbOutsideUtc() throws SQLException {
        // The complement gives other queries than those of the run in UTC.
        check("America/St_Johns", QUERIES / 4 + 1, seed -> new WideGenerator(~seed, Ties.BROKEN).query());
    }

    @Test
    void aWithAgreesWithItself() throws SQLException {
        check("UTC", QUERIES / 2 + 1, seed -> new WideGenerator(seed, Ties.OPEN).disagreementOfAWith());
    }

    private void check(String zone, int count, LongFunction<Generated> generator) throws SQLException {
        TimeZone original = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        try (Referee referee = new Referee(folder)) {
            for (long seed = FIRST_SEED; seed < FIRST_SEED + count; seed++) {
                Generated query = generator.apply(seed);
                Optional<List<String>> expected = referee.expectedRows(query);
                if (expected.isPresent()) {
                    check(referee, seed, query, expected.get());
                } else {
                    skipped.add(seed);
                }
            }
        } finally {
            TimeZone.setDefault(original);
        }
        assertTrue(failures.isEmpty(), this::report);
        assertTrue(skipped.size() <= 2 + count / 50, () -> "Too many seeds were skipped: " + skipped);
    }

    private void check(Referee referee, long seed, Generated query, List<String> expected) {
        try {
            accesses.add(referee.check(query, expected));
        } catch (SQLException | AssertionError e) {
            // A subquery that is written out many times can take a query past this documented limit.
            if (e.getMessage().contains("64 tables at most")) {
                skipped.add(seed);
                return;
            }
            String kind = e instanceof SQLException failure
                    ? failure.getSQLState()
                    : e.getMessage().split(" ==> ", 2)[0];
            failures.computeIfAbsent(kind, unused -> new ArrayList<>())
                    .add("seed " + seed + ": " + query + "\n    " + e.getMessage());
        }
    }

    /** Shows the shortest failures of each kind. */
    private String report() {
        return failures.entrySet().stream()
                .map(kind -> kind.getValue().stream()
                        .sorted(Comparator.comparingInt(String::length))
                        .limit(SHOWN_OF_A_KIND)
                        .collect(joining(
                                "\n  ",
                                "\n" + kind.getKey() + ", " + kind.getValue().size() + " times\n  ",
                                "")))
                .collect(joining());
    }
}
