package dev.leastwise.driver.sql.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.sql.binder.Fixture;
import dev.leastwise.driver.sql.binder.ParsedSql;
import dev.leastwise.driver.type.SqlType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Damages good queries. Each must then bind or fail cleanly, and none may bind with a clause that nobody read. */
class MutationTest {
    private static final int ROUNDS = Integer.getInteger("rounds", 3000);

    private static final List<String> QUERIES = List.of(
            Fixture.TEAMS + " NULLS FIRST OFFSET 5 ROWS FETCH NEXT ? ROWS ONLY",
            "WITH w(x) AS (SELECT DISTINCT a FROM t) SELECT * EXCLUDE (c) FROM w, (t JOIN u USING (b)) z(p) LIMIT 1",
            "SELECT s, COUNT(*) n, SUM(DISTINCT a) FILTER (WHERE b > 0) FROM t GROUP BY s HAVING n > 1 ORDER BY 2",
            "SELECT PERCENTILE_CONT(0.5) WITHIN GROUP (ORDER BY a DESC) FROM t NATURAL JOIN u CROSS JOIN kinds",
            "SELECT t.* FROM t WHERE a NOT IN (SELECT c FROM u) AND NOT EXISTS (FROM u WHERE c = a) OR b > ALL (SELECT 1)",
            "SELECT CASE a WHEN 1 THEN -b ELSE CAST(s AS INT) END, s NOT LIKE 'a%' ESCAPE '!', a IS NOT NULL FROM t",
            "SELECT day + INTERVAL 1 DAY, EXTRACT(YEAR FROM at), {fn abs(price)} FROM kinds WHERE day > {d '2020-01-01'}",
            "SELECT TRIM(BOTH 'x' FROM s) || SUBSTRING(s FROM 1 FOR 2), a::DECIMAL(9,2) FROM t WHERE (a, b) >= (1, ?)",
            "FROM (SELECT a, ROW_NUMBER() OVER (ORDER BY b) n FROM t) z WHERE n BETWEEN 1 AND 2 AND a IN (1, 2)",
            "SELECT a FROM t WHERE a IS DISTINCT FROM (SELECT MAX(c) FROM u) GROUP BY ALL ORDER BY random()");

    private static final List<String> STRAYS = List.of(
            "ANY",
            "ALL",
            "SOME",
            "OUTER",
            "TOP",
            "ONLY",
            "INNER",
            "UNIQUE",
            "TRUE",
            "NULL",
            "ASC",
            "()",
            "//",
            "^",
            "'",
            "\"",
            "/*",
            "\\",
            "\n\n\n",
            "1e999",
            "99999999999999999999",
            "DISTINCT",
            "ROW",
            "INTERVAL",
            "TRY_CAST");

    /** The fields of JSqlParser's tree that the readers look at, or that say only how something was spelt. */
    private static final Set<String> READ = Set.of("""
            withItemsList limit offset fetch orderByElements distinct selectItems fromItem joins where groupBy having
            select alias statement withItemList onExpressions usingColumns natural simple cross partItems
            partDelimiters name useAs aliasColumns expression exceptColumns exceptKeyword table groupByExpressions asc
            ascDescPresent nullOrdering rowCount offsetExpression offsetParam fetchParameters isFetchParamFirst columnName
            tableDelimiter nameparts parameters namedParameters names defaultValue type filterExpression windowDef orderBy
            keyword leftExpression rightExpression colDataType dataType switchExpression whenClauses elseExpression
            whenExpression thenExpression not betweenExpressionStart betweenExpressionEnd escapeExpression likeKeyWord
            isTrue anyType sign trimSpecification fromExpression isUsingFromKeyword value quoteStr stringValue operator
            node""".split("\\s+", -1));

    @Test
    void damagedQueriesBindOrFail() throws ReflectiveOperationException {
        List<String> vocabulary = new ArrayList<>(STRAYS);
        QUERIES.forEach(query -> vocabulary.addAll(words(query)));
        SplittableRandom random = new SplittableRandom(Long.getLong("seed", 1));
        int bound = 0;
        for (int round = 0; round < ROUNDS; round++) {
            List<String> words = words(QUERIES.get(round % QUERIES.size()));
            boolean intact = round < QUERIES.size();
            for (int changes = intact ? 0 : 1 + random.nextInt(2); changes > 0; changes--) {
                mutate(words, vocabulary, random);
            }
            String sql = String.join(" ", words);
            if (binds(sql)) {
                bound++;
                assertNothingIsLost(sql);
            } else {
                assertFalse(intact, sql);
            }
        }
        assertTrue(bound > ROUNDS / 50, "too few mutants bind: " + bound);
    }

    private static List<String> words(String sql) {
        Tokens tokens = new Tokens(sql);
        return IntStream.range(0, tokens.count())
                .mapToObj(tokens::text)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static void mutate(List<String> words, List<String> vocabulary, SplittableRandom random) {
        int at = random.nextInt(words.size());
        switch (random.nextInt(5)) {
            case 0 -> words.remove(at);
            case 1 -> words.set(at, vocabulary.get(random.nextInt(vocabulary.size())));
            case 2 -> Collections.swap(words, at, random.nextInt(words.size()));
            default -> {
                int from = random.nextInt(vocabulary.size() - 4);
                words.addAll(at, vocabulary.subList(from, from + (random.nextBoolean() ? 1 : 1 + random.nextInt(4))));
            }
        }
    }

    private static boolean binds(String sql) {
        try {
            ParsedSql parsed = ParsedSql.parse(sql);
            assertEquals(
                    parsed.parameterCount(),
                    parsed.outline(Fixture::find, Work.UNLIMITED)
                            .parameterTypes()
                            .size());
            parsed.bind(
                    Fixture::find,
                    Collections.nCopies(parsed.parameterCount(), Typing.literal(1)),
                    SqlType.BIGINT,
                    0,
                    Work.UNLIMITED);
            return true;
        } catch (Failure failure) {
            assertTrue(failure.state().code().matches("(42|22|54).*"), sql + " gave " + failure);
            return false;
        } catch (RuntimeException e) {
            throw new AssertionError(sql, e);
        }
    }

    private static void assertNothingIsLost(String sql) throws ReflectiveOperationException {
        Tokens tokens = new Tokens(sql);
        Skeleton skeleton = new SkeletonWriter(tokens, tokens.is(0, "DESC") ? 1 : 0).skeleton();
        Object tree = Grammar.parse(skeleton);
        assertEquals(sortedWords(skeleton.text()), sortedWords(tree.toString()), sql);
        assertAllRead(tree, sql);
    }

    private static List<String> sortedWords(String sql) {
        return words(sql.toUpperCase(Locale.ROOT)).stream()
                .filter(word -> !word.matches("[()]"))
                .sorted()
                .toList();
    }

    private static void assertAllRead(Object node, String sql) throws ReflectiveOperationException {
        if (node instanceof Collection<?> elements) {
            for (Object element : elements) {
                assertAllRead(element, sql);
            }
        }
        for (Class<?> type = node.getClass(); isTreeNode(type); type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                field.setAccessible(true);
                Object value = field.get(node);
                if (!Modifier.isStatic(field.getModifiers()) && isSet(value)) {
                    assertTrue(READ.contains(field.getName()), field + " is ignored in " + sql);
                    assertAllRead(value, sql);
                }
            }
        }
    }

    private static boolean isTreeNode(Class<?> type) {
        return !type.isEnum()
                && type.getName().startsWith("net.sf")
                && !type.getName().contains(".parser.");
    }

    private static boolean isSet(Object value) {
        return value != null
                && !List.of(false, 0, List.of()).contains(value)
                && !(value instanceof Enum<?> constant && constant.name().equals("NONE"));
    }
}
