package dev.leastwise.driver.sql.binder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.catalog.Catalog;
import dev.leastwise.driver.column.Column;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.common.Names;
import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.expr.Typing;
import dev.leastwise.driver.format.Batches;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.plan.Command;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.LogicalPlan.Project;
import dev.leastwise.driver.plan.LogicalPlan.RankedJoin;
import dev.leastwise.driver.type.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Binds SQL to tables that have only names and types. */
public final class Fixture {
    private static final Map<String, Table> TABLES = new LinkedHashMap<>();

    static {
        table("t", "a", SqlType.INTEGER, "b", SqlType.INTEGER, "s", SqlType.VARCHAR);
        table("u", "b", SqlType.INTEGER, "c", SqlType.INTEGER);
        table(
                "workers",
                "id",
                SqlType.INTEGER,
                "role",
                SqlType.VARCHAR,
                "reliability",
                SqlType.DOUBLE,
                "shift",
                SqlType.INTEGER);
        table(
                "kinds",
                "price",
                SqlType.decimal(9, 2),
                "day",
                SqlType.DATE,
                "at",
                SqlType.TIMESTAMP,
                "flag",
                SqlType.BOOLEAN);
        table("x.csv", "2020 total", SqlType.INTEGER, "a.b", SqlType.INTEGER, "say \"hi\"", SqlType.INTEGER);
    }

    public static final String TEAMS = """
            SELECT LEAST(e.reliability, c.reliability, s.reliability) AS score, e.id, c.id, s.id
            FROM workers e JOIN workers c ON c.shift = e.shift JOIN workers s ON s.shift = c.shift
            WHERE e.role = 'engineer' AND c.role = 'cloud' AND s.role = 'security'
            ORDER BY score DESC""";

    private Fixture() {}

    private static void table(String name, Object... namesAndTypes) {
        List<Field> fields = new ArrayList<>();
        for (int i = 0; i < namesAndTypes.length; i += 2) {
            fields.add(new Field((String) namesAndTypes[i], (SqlType) namesAndTypes[i + 1], ""));
        }
        TABLES.put(name, new Schema(List.copyOf(fields)));
    }

    public static Catalog.Entry find(String name) {
        Table table = TABLES.get(Names.fold(name));
        if (table == null) {
            throw new Failure(
                    SqlState.UNKNOWN_TABLE,
                    "There is no table " + name + "." + Names.suggestion(name, TABLES.keySet()));
        }
        return new Catalog.Entry(Names.fold(name), table);
    }

    public static Command command(String sql, Object... parameters) {
        List<Expr.Literal> values =
                Arrays.stream(parameters).map(Typing::literal).toList();
        return ParsedSql.parse(sql).bind(Fixture::find, values, SqlType.BIGINT, 0, Work.UNLIMITED);
    }

    public static Command.Run statement(String sql, Object... parameters) {
        return (Command.Run) command(sql, parameters);
    }

    public static Project select(String sql, Object... parameters) {
        return statement(sql, parameters).query();
    }

    /** Returns the join of a query that has no LIMIT and no ROW_NUMBER(). */
    public static RankedJoin join(String sql, Object... parameters) {
        return (RankedJoin) select(sql, parameters).input();
    }

    public static List<String> labels(String sql) {
        return statement(sql).labels();
    }

    /** Asserts that two texts have the same plan. */
    public static void assertMeans(String expected, String sql, Object... parameters) {
        assertEquals(select(expected), select(sql, parameters), sql);
    }

    public static Failure assertFails(SqlState state, String wording, String sql) {
        Failure failure = assertThrows(Failure.class, () -> command(sql), sql);
        String shown = sql.substring(0, Math.min(sql.length(), 200)) + " gave: " + failure.getMessage();
        assertEquals(state, failure.state(), shown);
        assertTrue(failure.getMessage().contains(wording), shown);
        return failure;
    }

    /** Binding needs nothing of a table but its fields. */
    private record Schema(List<Field> columns) implements Table {
        @Override
        public Object identity() {
            return this;
        }

        @Override
        public List<Field> fields(Work work) {
            return columns;
        }

        @Override
        public String toString() {
            return "schema";
        }

        @Override
        public long fileBytes() {
            throw new AssertionError();
        }

        @Override
        public boolean settle(Work work) {
            throw new AssertionError();
        }

        @Override
        public long rowCount(Work work) {
            throw new AssertionError();
        }

        @Override
        public List<Column> load(int[] wanted, Work work) {
            throw new AssertionError();
        }

        @Override
        public Batches stream(int[] wanted, Work work) {
            throw new AssertionError();
        }

        @Override
        public List<String> warnings() {
            throw new AssertionError();
        }

        @Override
        public Map<String, String> guesses(Work work) {
            throw new AssertionError();
        }
    }
}
