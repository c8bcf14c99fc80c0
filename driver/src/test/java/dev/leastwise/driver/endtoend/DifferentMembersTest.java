package dev.leastwise.driver.endtoend;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Different members of a group, in random spellings, against DuckDB. */
class DifferentMembersTest {
    private static Oracle oracle;

    @BeforeAll
    static void makeTables(@TempDir Path folder) throws SQLException {
        oracle = new Oracle(folder);
        oracle.table("players.parquet", """
                SELECT i::INT AS id, NULLIF(hash(i) % 13, 0)::INT AS person, NULLIF(hash(i, 1) % 6, 5)::INT AS team,
                  NULLIF(hash(i, 2) % 5, 0)::INT / 2 AS pay, 'n' || hash(i, 3) % 9 AS nick FROM range(36) t(i)""");
        oracle.table(
                "people.parquet",
                "SELECT i::INT AS person, 'p' || i % 9 AS name, i % 4 / 2 AS fame FROM range(12) t(i)");
        oracle.table(
                "coaches.parquet",
                "SELECT i::INT AS id, (i % 4)::INT AS team, NULLIF(i % 5, 0) / 2 AS pay FROM range(6) t(i)");
    }

    @AfterAll
    static void close() throws SQLException {
        oracle.close();
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 20));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyQuestionIsDirect(int seed) throws SQLException {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        List<String> members = List.of("a", "b", "c", "d").subList(0, 2 + random.nextInt(3));
        boolean named = random.nextBoolean();
        String id =
                pick(random, "#.id", "#.person", "#.nick", "-#.id", "UPPER(#.nick)", named ? "p#.name" : "#.id % 7");
        String table = pick(random, "players", "players", "(SELECT * FROM players WHERE id % 9 > 0)");
        String from = " FROM " + table + " a"
                + each(members.subList(1, members.size()), " JOIN " + table + " # ON #.team = a.team", "")
                + (named ? each(members, " JOIN people p# ON p#.person = #.person", "") : "");
        String scored = each(members, pick(random, "#.pay", "#.pay * 2", named ? "#.pay, p#.fame" : "#.pay"), ", ");
        if (random.nextBoolean()) {
            from += " JOIN coaches t ON t.team = b.team";
            scored += pick(random, ", t.pay", "");
        }
        String score = pick(random, "LEAST(", "GREATEST(") + scored + ")";
        from += " WHERE " + different(members, id, random) + pick(random, "", "", " AND b.team <> 2");

        String listed = "SELECT " + score + " AS score, " + each(members, "#.id", ", ") + from;
        oracle.check("direct", listed + " ORDER BY score " + pick(random, "DESC", "ASC", "DESC NULLS FIRST"), 1);
        oracle.check(listed + " ORDER BY score DESC, " + each(members, "#.id", ", "), 1 + members.size());
        oracle.check("direct", "SELECT COUNT(*)" + from + " AND " + score + pick(random, " >= 1", " < 1", " = 1"));
        oracle.check("direct", "SELECT COUNT(*), MEDIAN(" + score + "), AVG(" + score + ")" + from);
        oracle.check("direct", "SELECT FLOOR(" + score + "), COUNT(*)" + from + " GROUP BY 1");
        oracle.check("direct", "SELECT a.team, COUNT(*), MAX(" + score + ")" + from + " GROUP BY 1");
        oracle.check("direct", "SELECT b.nick, COUNT(*), SUM(b.pay)" + from + " GROUP BY 1");
    }

    private static String different(List<String> members, String id, Random random) {
        boolean chain = random.nextBoolean();
        List<String> conditions = new ArrayList<>();
        for (int high = 1; high < members.size(); high++) {
            for (int low = 0; low < high; low++) {
                String spelling = chain
                        ? pick(random, "$1 < $2", "$2 > $1", "NOT $1 >= $2")
                        : pick(random, "$1 <> $2", "$2 != $1", "NOT $1 = $2");
                if (!chain || low + 1 == high || random.nextBoolean()) {
                    conditions.add(spelling.replace("$1", id.replace("#", members.get(low)))
                            .replace("$2", id.replace("#", members.get(high))));
                }
            }
        }
        Collections.shuffle(conditions, random);
        return String.join(" AND ", conditions);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a.id < b.id AND b.id < c.id AND a.pay > 0.5",
                "a.id < b.id AND b.id <= c.id",
                "a.id < b.id AND a.id < c.id",
                "a.id <> b.id AND b.id <> c.id",
                "a.id < b.id AND b.id < c.id AND c.id < a.id",
                "a.id < b.id AND b.person < c.person",
                "a.id < b.id AND b.id < c.id AND a.nick <> c.nick",
                "a.id < b.id AND b.id < c.id AND a.pay <= LEAST(b.pay, c.pay)",
                "a.id < b.id AND b.id < c.id AND GREATEST(a.pay, b.pay, c.pay) = 2",
                "a.id < b.id AND b.id < c.id AND LEAST(a.pay, b.pay) < 1",
                "a.id < b.id AND b.id < c.id AND a.person = b.person",
                "a.id < b.id AND b.id < c.id AND c.person IN (SELECT person FROM people)",
                "a.person <> b.person AND c.person NOT IN (a.person, b.person, NULL)",
                "a.person < b.person AND c.person NOT IN (a.person, b.pay, 3)",
                "a.id + 1 < b.id AND b.id + 1 < c.id"
            })
    void nearMissesAreRight(String where) throws SQLException {
        oracle.check(
                "SELECT LEAST(a.pay, b.pay, c.pay) AS score, a.id, b.id, c.id FROM players a JOIN players b USING (team)"
                        + " JOIN players c USING (team) WHERE " + where + " ORDER BY score DESC",
                1);
    }

    private static String each(List<String> members, String pattern, String separator) {
        return members.stream().map(member -> pattern.replace("#", member)).collect(Collectors.joining(separator));
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
