package dev.leastwise.conformance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SQLite's sqllogictest. DuckDB runs the statements that make the tables, and says what each query gives. */
class SqlLogicTest {
    private static final Pattern NEW_TABLE = Pattern.compile("CREATE TABLE (\\w+)");

    /** Takes every so many queries of a file. {@code -Dstride=1} takes them all. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "select1, 1",
        "select2, 1",
        "select3, 1",
        "select4, 1",
        "select5, 1",
        "random/aggregates/slt_good_0, 5",
        "random/expr/slt_good_0, 5",
        "random/groupby/slt_good_0, 5",
        "random/select/slt_good_0, 5",
        "index/between/100/slt_good_0, 11",
        "index/commute/100/slt_good_0, 11",
        "index/in/100/slt_good_0, 11",
        "index/orderby/100/slt_good_0, 11",
        "index/random/100/slt_good_0, 11"
    })
    void equalsDuckDb(String file, int stride, @TempDir Path folder) throws SQLException, IOException {
        int every = Integer.getInteger("stride", stride);
        List<String> faults = new ArrayList<>();
        Set<String> tables = new LinkedHashSet<>();
        boolean changed = false;
        int seen = 0;
        int compared = 0;
        try (Twins twins = new Twins(folder)) {
            twins.inDuckDb("SET threads = 1");
            for (String text : Twins.resource("test/" + file + ".test").split("\\R\\s*\\R", -1)) {
                List<String> lines = text.lines()
                        .dropWhile(line -> line.matches("#.*|skipif.*|hash-threshold.*"))
                        .takeWhile(line -> !line.equals("----"))
                        .toList();
                String sql = lines.isEmpty() ? "" : String.join("\n", lines.subList(1, lines.size()));
                if (!lines.isEmpty() && lines.get(0).equals("statement ok") && !sql.contains("INDEX")) {
                    twins.inDuckDb(sql);
                    Matcher table = NEW_TABLE.matcher(sql);
                    changed = true;
                    if (table.find()) {
                        tables.add(table.group(1));
                    }
                } else if (!lines.isEmpty() && lines.get(0).startsWith("query") && seen++ % every == 0) {
                    for (String table : changed ? tables : Set.<String>of()) {
                        twins.export(table);
                    }
                    changed = false;
                    compared += compare(twins, sql, lines.get(0).contains("nosort") && sql.contains("ORDER BY"), faults)
                            ? 1
                            : 0;
                }
            }
        }
        System.out.println(file + ": " + compared + " queries compared");
        assertEquals(
                List.of(),
                faults.subList(0, Math.min(5, faults.size())),
                faults.size() + " of " + compared + " differ");
        assertTrue(compared > 0.8 * seen / every, "DuckDB answers only " + compared);
    }

    /** Returns false if DuckDB has no answer. */
    private static boolean compare(Twins twins, String sql, boolean ordered, List<String> faults) {
        List<Object[]> expected;
        try {
            expected = twins.expected(sql);
        } catch (SQLException refused) {
            return false;
        }
        try {
            String difference = twins.difference(expected, sql, ordered);
            if (difference != null) {
                faults.add(difference + ": " + sql + "\n");
            }
        } catch (SQLException failure) {
            faults.add(failure.getMessage() + ": " + sql + "\n");
        }
        return true;
    }
}
