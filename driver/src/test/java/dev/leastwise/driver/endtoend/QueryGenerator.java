package dev.leastwise.driver.endtoend;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes random queries over small tables that are full of ties, NULLs and duplicates. */
final class QueryGenerator {
    private static final List<String> OPERATORS = List.of("<", "<=", "=", "<>", ">=", ">");
    private static final List<String> TABLES = List.of("r", "s", "t", "u");

    private final Random random;
    private final List<String> aliases = new ArrayList<>();
    private final List<String> from = new ArrayList<>();
    private final List<String> where = new ArrayList<>();
    private int subqueries;

    /** A query whose first {@code sortKeys} columns are its order. */
    record Generated(String sql, int sortKeys) {}

    QueryGenerator(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        int tables = 1 + random.nextInt(3) + random.nextInt(2);
        for (int i = 0; i < tables; i++) {
            String alias = "t" + i;
            from.add(pick(TABLES) + " " + alias);
            if (i > 0 && (i > 2 || chance(90))) {
                String parent = pick(aliases);
                where.add(equality(alias, parent));
                if (chance(15)) {
                    where.add(equality(alias, chance(50) ? parent : pick(aliases)));
                }
            }
            aliases.add(alias);
            if (chance(20)) {
                where.add(localFilter(alias));
            }
        }
    }

    static void createTables(Oracle oracle) throws SQLException {
        int seed = 0;
        for (String table : TABLES) {
            seed += 100;
            oracle.table(table + (table.equals("u") ? ".csv" : ".parquet"), """
                    SELECT i::INTEGER AS id,
                        nullif(hash(i, $ + 1) % 5, 4)::INTEGER AS k,
                        nullif(hash(i, $ + 2) % 4, 3)::BIGINT AS j,
                        ['a', 'b', 'é', NULL][1 + (hash(i, $ + 3) % 4)::INTEGER] AS w,
                        nullif(hash(i, $ + 4) % 6, 5)::INTEGER - 1 AS x,
                        nullif(hash(i, $ + 5) % 7, 6)::DOUBLE / 2 AS y,
                        (hash(i, $ + 6) % 9)::INTEGER * 0.5 AS z,
                        DATE '2024-02-27' + nullif(hash(i, $ + 7) % 5, 4)::INTEGER AS d
                    FROM range(9 + $ // 100) g(i)""".replace("$", Integer.toString(seed)));
        }
    }

    private boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private String equality(String left, String right) {
        if (chance(15)) {
            return left + ".w = " + right + ".w";
        }
        List<String> keys = List.of("k", "k", "j", "j", "id", "x");
        return left + "." + pick(keys) + " = " + right + "." + pick(keys) + (chance(8) ? " + 1" : "");
    }

    private String localFilter(String alias) {
        return pick(List.of(
                        "@.x > 0",
                        "@.w <> 'a'",
                        "@.y IS NOT NULL",
                        "@.id IN (1, 2, 3, 5, 8)",
                        "(@.x < @.y OR @.k IS NULL)"))
                .replace("@", alias);
    }

    private String number(List<String> among) {
        String column = pick(among) + "." + pick(List.of("x", "x", "y", "y", "z", "k"));
        return chance(10) ? "(" + column + " + 1)" : column;
    }

    private String extreme(Supplier<String> operand) {
        int count = 2 + random.nextInt(2);
        String operands = Stream.generate(operand).limit(count).collect(Collectors.joining(", "));
        return (chance(60) ? "LEAST(" : "GREATEST(") + operands + ")";
    }

    private String score(List<String> among) {
        String score = extreme(() -> chance(5) ? "2" : number(among));
        return chance(8) ? "(" + score + " * 2)" : score;
    }

    private String sortKey() {
        return switch (random.nextInt(12)) {
            case 0 -> extreme(() -> pick(aliases) + ".w");
            case 1 -> extreme(() -> pick(aliases) + ".d");
            case 2, 3, 4 -> pick(aliases) + "." + pick(List.of("id", "k", "x", "w", "y"));
            case 5 -> number(aliases) + (chance(50) ? " + " : " * ") + number(aliases);
            default -> score(aliases);
        };
    }

    private String comparison(List<String> among) {
        String left = number(among);
        String right = chance(70) ? score(among) : number(among);
        return chance(50) ? left + " " + pick(OPERATORS) + " " + right : right + " " + pick(OPERATORS) + " " + left;
    }

    private String againstConstants(String score) {
        return switch (random.nextInt(8)) {
            case 0 -> score + " BETWEEN 0.5 AND 2";
            case 1 -> score + pick(List.of(" IN", " NOT IN")) + " (0, 1.5, 2)";
            case 2 -> "(" + score + " < 1 OR " + score + " IS NULL)";
            case 3 -> "abs(" + score + " - 1) = 1";
            default -> score + " " + pick(OPERATORS) + " " + pick(List.of("-3", "0", "1", "1.25", "2", "9"));
        };
    }

    private String subquery() {
        String first = "q" + subqueries++;
        String tables = pick(TABLES) + " " + first;
        List<String> conditions = new ArrayList<>();
        List<String> visible = new ArrayList<>(List.of(first, pick(aliases)));
        if (chance(90)) {
            conditions.add(equality(first, visible.get(1)));
        }
        if (chance(35)) {
            String second = "q" + subqueries++;
            tables += ", " + pick(TABLES) + " " + second;
            conditions.add(equality(second, chance(70) ? first : pick(aliases)));
            visible.add(second);
        }
        if (chance(30)) {
            visible.add(pick(aliases));
        }
        conditions.add(chance(60) ? comparison(visible) : localFilter(first));
        String body = " FROM " + tables + " WHERE " + String.join(" AND ", conditions) + ")";
        String negation = chance(35) ? "NOT " : "";
        return chance(70)
                ? negation + "EXISTS (SELECT 1" + body
                : pick(aliases) + ".x " + negation + "IN (SELECT " + first + ".k" + body;
    }

    /** Adds up to {@code most} conditions across tables. */
    private void addFilters(int most) {
        for (int count = random.nextInt(most + 1); count > 0; count--) {
            where.add(
                    switch (random.nextInt(10)) {
                        case 0, 1 -> againstConstants(score(aliases));
                        case 2 -> number(aliases) + " + " + number(aliases) + " > 2";
                        case 3 -> {
                            String bound = number(aliases);
                            yield number(aliases) + " BETWEEN " + bound + " - 1 AND " + bound + " + 1";
                        }
                        case 4 -> "(" + comparison(aliases) + " OR " + localFilter(pick(aliases)) + ")";
                        default -> comparison(aliases);
                    });
        }
    }

    private String body() {
        return " FROM " + String.join(", ", from) + (where.isEmpty() ? "" : " WHERE " + String.join(" AND ", where));
    }

    private Generated listing(boolean distinct) {
        List<String> columns = new ArrayList<>();
        List<String> order = new ArrayList<>();
        for (int keys = random.nextInt(3) + random.nextInt(2); keys > 0; keys--) {
            columns.add(sortKey());
            order.add(columns.size() + pick(List.of("", " DESC")) + pick(List.of("", "", " NULLS FIRST")));
        }
        if (!columns.isEmpty() && columns.get(0).matches(".*\\.[xyz].*") && chance(30)) {
            where.add(againstConstants("(" + columns.get(0) + ")"));
        }
        for (String alias : aliases) {
            if (!distinct) {
                columns.add(alias + ".id");
            } else if (columns.isEmpty() || chance(60)) {
                columns.add(alias + "." + pick(List.of("k", "j", "x", "w", "id")));
            }
        }
        return new Generated(
                (distinct ? "SELECT DISTINCT " : "SELECT ")
                        + String.join(", ", columns)
                        + body()
                        + (order.isEmpty() ? "" : " ORDER BY " + String.join(", ", order)),
                order.size());
    }

    Generated ordered() {
        return listing(false);
    }

    Generated filtered() {
        addFilters(2);
        return listing(false);
    }

    Generated distinct() {
        addFilters(1);
        return listing(true);
    }

    Generated withSubqueries() {
        where.add(chance(15) ? "(" + subquery() + " OR " + localFilter(pick(aliases)) + ")" : subquery());
        if (chance(20)) {
            where.add(subquery());
        }
        return listing(chance(25));
    }

    Generated aggregated() {
        addFilters(chance(50) ? 0 : 1);
        if (chance(8)) {
            where.add(subquery());
        }
        String score = score(aliases);
        List<String> columns = new ArrayList<>();
        for (int keys = random.nextInt(3); keys > 0; keys--) {
            columns.add(
                    chance(35)
                            ? pick(List.of(score, "floor(" + score + ")", "abs(" + score + " - 1)"))
                            : pick(aliases) + "." + pick(List.of("k", "j", "w", "id")));
        }
        String groupBy = columns.isEmpty()
                ? ""
                : " GROUP BY "
                        + IntStream.rangeClosed(1, columns.size())
                                .mapToObj(Integer::toString)
                                .collect(Collectors.joining(", "));
        for (int count = 1 + random.nextInt(3); count > 0; count--) {
            columns.add(aggregate(
                    chance(55) ? score : chance(85) ? number(aliases) : number(aliases) + " * " + number(aliases)));
        }
        return new Generated(
                "SELECT " + String.join(", ", columns) + body() + groupBy + (chance(15) ? " HAVING count(*) > 3" : ""),
                0);
    }

    private String aggregate(String operand) {
        String within = "(" + pick(List.of("0", "0.25", "0.5", "0.9", "1")) + ") WITHIN GROUP (ORDER BY ";
        String direction = pick(List.of(")", " DESC)"));
        return switch (random.nextInt(12)) {
            case 0, 1 -> "count(*)";
            case 2 -> pick(List.of("count", "sum")) + "(DISTINCT " + operand + ")";
            case 3, 4 -> "percentile_disc" + within + operand + direction;
            case 5 -> "percentile_cont" + within + "(" + operand + ")::DOUBLE" + direction;
            default -> pick(List.of("count", "sum", "avg", "min", "max")) + "(" + operand + ")";
        };
    }
}
