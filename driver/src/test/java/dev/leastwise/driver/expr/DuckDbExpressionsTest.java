package dev.leastwise.driver.expr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.leastwise.driver.column.Cell;
import dev.leastwise.driver.column.Values;
import dev.leastwise.driver.common.Failure;
import dev.leastwise.driver.plan.Expr;
import dev.leastwise.driver.plan.Exprs;
import dev.leastwise.driver.type.SqlType;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds every expression of {@code expressions.txt} against DuckDB. */
class DuckDbExpressionsTest {
    private static final Pattern CHOICE = Pattern.compile("\\{([^{}]*)}");
    private static final int BATCH = 50;

    private final EdgeTable table = new EdgeTable(Integer.getInteger("rows", 120), Long.getLong("seed", 1));
    private final List<String> faults = new ArrayList<>();

    @Test
    void agreeOnTypesValuesAndFailures() throws IOException, SQLException {
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = duck.createStatement();
                InputStream file = getClass().getResourceAsStream("expressions.txt")) {
            statement.execute("set threads = 1; set TimeZone = 'UTC'; pragma disable_optimizer");
            table.copyTo(duck);
            for (String line : new String(file.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList()) {
                if (!line.isBlank() && !line.startsWith("#")) {
                    checkLine(duck, line);
                }
            }
        }
        assertEquals("", String.join("\n", faults));
    }

    private void checkLine(Connection duck, String line) throws SQLException {
        List<String> expressions = Stream.of(line.replaceFirst("^[~!] ", "").split(" ; ", -1))
                .flatMap(DuckDbExpressionsTest::expand)
                .toList();
        if (line.startsWith("!")) {
            for (String expression : expressions) {
                assertThrows(SQLException.class, () -> check(duck, List.of(expression), false), expression);
                assertThrows(Failure.class, () -> table.bind(expression), expression);
            }
            return;
        }
        for (int from = 0; from < expressions.size(); from += BATCH) {
            check(duck, expressions.subList(from, Math.min(from + BATCH, expressions.size())), line.startsWith("~"));
        }
    }

    private static Stream<String> expand(String template) {
        Matcher choice = CHOICE.matcher(template);
        if (!choice.find()) {
            return Stream.of(template);
        }
        return Stream.of(choice.group(1).split("\\|", -1))
                .flatMap(each ->
                        expand(template.substring(0, choice.start()) + each + template.substring(choice.end())));
    }

    /** TRY gives NULL for a failure, so a real NULL is spelled out. */
    private void check(Connection duck, List<String> expressions, boolean roughly) throws SQLException {
        String outputs = expressions.stream()
                .map(each -> "typeof(try(@)), try(coalesce((@)::varchar, 'null'))".replace("@", each))
                .collect(Collectors.joining(", "));
        try (Statement statement = duck.createStatement();
                ResultSet rows = statement.executeQuery("select " + outputs + " from t order by id")) {
            String[][] expected = new String[expressions.size()][table.size + 1];
            for (int row = 0; rows.next(); row++) {
                for (int i = 0; i < expected.length; i++) {
                    expected[i][row] = Objects.requireNonNullElse(rows.getString(2 * i + 2), "failure");
                    expected[i][table.size] = rows.getString(2 * i + 1);
                }
            }
            for (int i = 0; i < expected.length; i++) {
                compare(expressions.get(i), expected[i], roughly);
            }
        }
    }

    private void compare(String expression, String[] expected, boolean roughly) {
        Expr expr = table.bind(expression);
        if (!isSameType(expected[table.size], expr.type())) {
            faults.add(expression + " is " + expr.type() + ", not " + expected[table.size]);
        }
        int[] position = {0};
        Cell cell = table.cell(expr, position);
        for (; position[0] < table.size; position[0]++) {
            String actual = text(cell);
            // DuckDB overflows on the least integer modulo -1.
            boolean excused = actual.equals("0")
                    && expected[position[0]].equals("failure")
                    && isRemainderByMinusOne(expr, position);
            if (!excused && !isSameValue(expected[position[0]], actual, expr.type(), roughly)) {
                List<String> inputs = Exprs.find(List.of(expr), Expr.ColumnRef.class).stream()
                        .map(column -> text(table.cell(column, position)))
                        .toList();
                faults.add(expression + " on " + inputs + " gives " + actual + ", not " + expected[position[0]]);
                return;
            }
        }
    }

    private boolean isRemainderByMinusOne(Expr expr, int[] position) {
        return expr instanceof Expr.Call call
                && call.function().equals("%")
                && text(table.cell(call.operands().get(1), position)).equals("-1");
    }

    private static String text(Cell cell) {
        try {
            Object stored = cell.stored();
            return stored == null ? "null" : Values.toText(cell.type, stored);
        } catch (Failure e) {
            return "failure";
        }
    }

    private static boolean isSameType(String duck, SqlType ours) {
        if (ours.kind() == SqlType.Kind.DECIMAL && ours.precision() >= 38) {
            return duck.replace("HUGEINT", "DECIMAL(38,0)").equals("DECIMAL(38," + ours.scale() + ")");
        }
        String name = ours.equals(SqlType.TIMESTAMP_NANOS) ? "TIMESTAMP_NS" : ours.toString();
        return name.equals(duck.replace("FLOAT", "REAL").replace("BLOB", "VARBINARY"));
    }

    private static boolean isSameValue(String expected, String actual, SqlType type, boolean roughly) {
        if (expected.replace("-nan", "nan").equals(actual)) {
            return true;
        } else if (type.storage() != SqlType.Storage.DOUBLE || !(expected + actual).matches("[-+.e\\d]+")) {
            return false;
        }
        if (type.equals(SqlType.REAL)) {
            return Float.parseFloat(expected) == Float.parseFloat(actual);
        }
        double wanted = Double.parseDouble(expected);
        return Math.abs(wanted - Double.parseDouble(actual)) <= (roughly ? 4 * Math.ulp(wanted) : 0);
    }
}
