package dev.leastwise.driver.endtoend;

import static org.junit.jupiter.api.Assertions.assertAll;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** What the tests share that make random queries of one kind, over the tables r, s, t and u and the teams. */
abstract class SeededTest {
    static final String STAR = " FROM r a JOIN s b USING (k) JOIN t c USING (k)";
    static final String LEAST = "LEAST(a.y, b.y, c.y)";
    private static final int QUERIES = Integer.getInteger("queries", 60);

    static Oracle oracle;
    private SplittableRandom random;

    @BeforeAll
    static void createTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        QueryGenerator.createTables(oracle);
        Workload.create(oracle, 60, 3);
        oracle.table("empty.parquet", "FROM r WHERE false");
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    /** Runs a check once with each seed. */
    void repeat(Executable check) {
        int first = Integer.getInteger("seed", 0);
        assertAll(IntStream.range(first, first + QUERIES).mapToObj(seed -> () -> {
            random = new SplittableRandom(seed);
            check.execute();
        }));
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    String pick(String... choices) {
        return choices[below(choices.length)];
    }

    String anyTable() {
        return pick("r", "s", "t", "u", "r", "s", "t", "u", "empty");
    }

    String direction() {
        return pick("", " DESC", " NULLS FIRST", " DESC NULLS FIRST");
    }

    String filterOn(String alias) {
        return pick(
                        "@.x > 0",
                        "@.w = 'a'",
                        "@.y IS NULL",
                        "@.id IN (SELECT x FROM u)",
                        "NOT @.j < 1",
                        "coalesce(@.x, 2) = 2",
                        "@.id < 7")
                .replace("@", alias);
    }
}
