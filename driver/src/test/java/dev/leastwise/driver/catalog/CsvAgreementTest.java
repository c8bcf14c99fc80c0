package dev.leastwise.driver.catalog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.format.Field;
import dev.leastwise.driver.format.Table;
import dev.leastwise.driver.format.TableRows;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class CsvAgreementTest extends FolderFixture {
    private static final String JOB = "-0a1b2c3d-0000-1111-2222-333344445555-c000.csv";

    private int tables;

    /** Returns a new folder of the parts. */
    private Table folder(String... parts) {
        tables++;
        for (int i = 0; i < parts.length; i++) {
            write("t" + tables + "/part-" + i + ".csv", parts[i]);
        }
        return table("t" + tables);
    }

    private static void assertTable(String names, String rows, String warning, Table table) {
        assertEquals(rows, TableRows.text(table));
        assertEquals(
                names, table.fields(Work.UNLIMITED).stream().map(Field::name).collect(Collectors.joining(",")));
        List<String> warnings = table.warnings();
        assertTrue(warning.isEmpty() ? warnings.isEmpty() : warnings.toString().contains(warning), warnings.toString());
    }

    @Test
    void aPartWithoutAHeaderTakesTheOneBeforeIt() {
        assertTable("id,name", "1|Ash; 2|Elm; 3|null", "", folder("id,name/1,Ash", "2,Elm", "3,"));
        assertTable("id,name", "1|Ash; 2|Elm", "", folder("1,Ash", "id,name/2,Elm"));
        assertTable(
                "name,city", "Ann|Rome; Bob|Oslo; Cy|Bern", "header", folder("name,city/Ann,Rome", "Bob,Oslo/Cy,Bern"));
        assertTable("name,n", "Ann|1; Bob|null; Cy|2", "header", folder("name,n/Ann,1", "Bob,/Cy,2"));
        assertTable(
                "id,name,column0,column1,column2",
                "1|Ash|null|null|null; null|null|2|3|4",
                "no header",
                folder("id,name/1,Ash", "2,3,4"));
    }

    @Test
    void aHeaderInOnePartIsOneInAnother() {
        assertEquals(
                "a|0.5|1.5|2.25|0.5; b|1.0|2.0|3.0|4.0",
                TableRows.text(folder("who,1,2,3,4/a,0.5,1.5,2.25,0.5", "who,1,2,3,4/b,1,2,3,4")));
    }

    @Test
    void partsWithOtherHeadersKeepThem() {
        assertTable(
                "name,city,town",
                "Ann|Rome|null; Bob|null|Oslo",
                "",
                folder("name,city/Ann,Rome", "name,town/Bob,Oslo"));
        assertTable(
                "id,n,name,city", "1|2|null|null; null|null|Bob|Oslo", "", folder("id,n/1,2", "name,city/Bob,Oslo"));
        assertTable("a,b,c,d", "1|2|null|null; null|null|3|4", "", folder("a,b/1,2", "c,d/3,4"));
    }

    @Test
    void numberedColumnsArePaddedAlike() {
        Table table = folder("1,2", "3" + ",0".repeat(10));
        assertEquals(11, table.fields(Work.UNLIMITED).size());
        assertEquals("column00", table.fields(Work.UNLIMITED).get(0).name());
    }

    @Test
    void theFilesOfOneSparkJobAreWrittenAlike() {
        write("t/part-00000" + JOB, "Ann,pilot/Bob,\"a \\\"b\\\"\"");
        write("t/part-00001" + JOB, "Cy,pilot/Di,\"c\\\\d,\"");
        assertTable("column0,column1", "Ann|pilot; Bob|a \"b\"; Cy|pilot; Di|c\\d,", "", table("t"));
        write("u/part-00000" + JOB, "name,job/Ann,pilot");
        write("u/part-00001" + JOB, "name,job");
        assertTable("name,job", "Ann|pilot", "", table("u"));
    }

    @Test
    void aColumnHasOneDecimalMarkInAllParts() {
        assertTable("id,v", "1|1250.0; 2|7.25", "", folder("id;v/1;1.250", "id;v/2;7,25"));
        assertTable("id,v", "1|1250.0; 2|7.25", "", folder("id;v/1;1,250", "id;v/2;7.25"));
        assertTable("id,v", "1|1.25; 2|7.25", "", folder("id\tv/1\t1,250", "id\tv/2\t7,25"));
        assertTable("v,w", "1250|1.0; 3|0.5", "", folder("v;w/1.250;1", "3;0,5"));
    }

    @Test
    void partsFromOtherProgramsKeepTheirMarks() {
        assertTable("id,v", "1|1.25; 2|7.25", "", folder("id,v/1,1.250", "id;v/2;7,25"));
        assertTable("w,v", "0.5|1.25; 1.0|7.25", "", folder("w;v/0.5;1.250", "w;v/1;7,25"));
        assertTable(
                "id,v",
                "1|1.25; 2|7.25; 3|7.25",
                "decimalSeparator",
                folder("id;v/1;1.250", "id;v/2;7,25", "id;v/3;7.25"));
    }

    @Test
    void aColumnThatIsEmptyInTheSampleHasItsTypeInTheFirstQuery() throws SQLException {
        String text = "id,e,pad/" + ("0,," + "p".repeat(1000) + "/").repeat(9000) + "1,10,p/2,NA,p/3,8,p";
        write("file.csv", text);
        write("named.csv", text);
        write("parts/a.csv", text);
        write("parts/b.csv", "id,e,pad/4,,p");
        try (Connection connection = DriverManager.getConnection("jdbc:leastwise:" + root);
                Statement statement = connection.createStatement()) {
            for (String sql : List.of("SELECT e FROM file", "SELECT e, filename FROM named", "SELECT e FROM parts")) {
                List<Object> values = new ArrayList<>();
                for (ResultSet rows = statement.executeQuery(sql + " WHERE e IS NOT NULL"); rows.next(); ) {
                    values.add(rows.getObject(1));
                }
                assertEquals(List.of(10L, 8L), values, sql);
            }
        }
    }
}
