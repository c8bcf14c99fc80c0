package dev.leastwise.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Method;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Tries the SQL that each claim of {@link DatabaseMetaData} is about. It must run exactly if the claim is true. */
class ClaimsTest extends FolderTest {
    private static final String TRIALS = """
            OuterJoins: FROM workers LEFT JOIN numbers ON id = n
            LimitedOuterJoins: FROM {oj workers RIGHT OUTER JOIN numbers ON id = n}
            FullOuterJoins: FROM workers w FULL JOIN (numbers a LEFT JOIN numbers b USING (n)) ON id = n AND id < 3
            Union: SELECT id FROM workers UNION SELECT n FROM numbers
            UnionAll: SELECT id FROM workers UNION ALL SELECT n FROM numbers
            CorrelatedSubqueries: SELECT (SELECT count(*) FROM numbers WHERE n < id) FROM workers
            SubqueriesInComparisons: FROM workers WHERE id = (SELECT max(n) FROM numbers WHERE n = id)
            SubqueriesInExists: FROM workers WHERE EXISTS (SELECT n FROM numbers WHERE n = id GROUP BY n HAVING count(*) > 1)
            SubqueriesInIns: FROM workers WHERE id IN (SELECT n FROM numbers EXCEPT VALUES (1))
            SubqueriesInQuantifieds: FROM workers WHERE id > ALL (SELECT n FROM numbers)
            ColumnAliasing: SELECT id AS other FROM workers
            TableCorrelationNames: SELECT w.id FROM workers w
            ExpressionsInOrderBy: FROM workers ORDER BY id + 1
            OrderByUnrelated: SELECT name FROM workers ORDER BY id
            GroupBy: SELECT id FROM workers GROUP BY id
            GroupByUnrelated: SELECT count(*) FROM workers GROUP BY id
            GroupByBeyondSelect: SELECT id FROM workers GROUP BY id, name
            LikeEscapeClause: FROM workers WHERE name LIKE 'a!%' ESCAPE '!'
            AlterTableWithAddColumn: ALTER TABLE workers ADD COLUMN more INTEGER
            AlterTableWithDropColumn: ALTER TABLE workers DROP COLUMN name
            MinimumSQLGrammar: CREATE TABLE more (id INTEGER)
            CoreSQLGrammar: CREATE VIEW more AS FROM workers
            ExtendedSQLGrammar: DELETE FROM workers WHERE CURRENT OF c
            ANSI92EntryLevelSQL: INSERT INTO numbers VALUES (1)
            ANSI92IntermediateSQL: DROP TABLE workers
            ANSI92FullSQL: CREATE ASSERTION a CHECK (TRUE)
            PositionedDelete: DELETE FROM workers WHERE CURRENT OF c
            PositionedUpdate: UPDATE workers SET id = 1 WHERE CURRENT OF c
            SelectForUpdate: SELECT * FROM workers FOR UPDATE
            StoredProcedures: {call p()}
            StoredFunctionsUsingCallSyntax: {? = call abs(1)}
            SchemasInDataManipulation: FROM main.workers
            CatalogsInDataManipulation: FROM folder.main.workers
            NamedParameters: FROM workers WHERE id = :id
            Savepoints: SAVEPOINT here
            """;

    private boolean runs(String sql) {
        try (ResultSet rows = statement.executeQuery(sql)) {
            boolean unused = rows.last();
            return true;
        } catch (SQLException refusal) {
            assertTrue(refusal.getSQLState().startsWith("42"), refusal.getMessage());
            return false;
        }
    }

    @Test
    void eachClaimAboutSqlIsTried() throws Exception {
        Set<String> tried = new HashSet<>();
        for (String line : TRIALS.lines().toList()) {
            String[] trial = line.split(": ", 2);
            tried.add("supports" + trial[0]);
            assertEquals(
                    runs(trial[1]),
                    DatabaseMetaData.class.getMethod("supports" + trial[0]).invoke(connection.getMetaData()),
                    line);
        }
        for (Method claim : DatabaseMetaData.class.getMethods()) {
            if (claim.getName().matches("supports(?!Open).*")
                    && claim.getParameterCount() == 0
                    && (Boolean) claim.invoke(connection.getMetaData())) {
                assertTrue(tried.contains(claim.getName()), claim.getName() + " is claimed, but not tried");
            }
        }
    }

    @Test
    void everyListedFunctionIsKnown() throws SQLException {
        DatabaseMetaData claims = connection.getMetaData();
        String names = String.join(
                ",",
                claims.getNumericFunctions(),
                claims.getStringFunctions(),
                claims.getSystemFunctions(),
                claims.getTimeDateFunctions());
        for (String name : names.split(",", -1)) {
            try (ResultSet rows = statement.executeQuery("SELECT \"" + name + "\"(NULL)")) {
                assertTrue(rows.next());
            } catch (SQLException wrongArguments) {
                assertEquals("42804", wrongArguments.getSQLState(), wrongArguments.getMessage());
            }
        }
    }

    @Test
    void nullsComeLastInBothDirections() throws SQLException {
        assertTrue(connection.getMetaData().nullsAreSortedAtEnd());
        for (String direction : List.of("ASC", "DESC")) {
            try (ResultSet rows = statement.executeQuery("VALUES (NULL), (1), (2) ORDER BY 1 " + direction)) {
                assertTrue(rows.last() && rows.getObject(1) == null);
            }
        }
    }
}
