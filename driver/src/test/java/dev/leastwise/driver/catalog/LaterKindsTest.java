package dev.leastwise.driver.catalog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.common.SqlState;
import dev.leastwise.driver.common.Work;
import dev.leastwise.driver.type.SqlType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files that are tables only where they take nothing from a .csv, .tsv or .parquet file. */
class LaterKindsTest extends FolderFixture {
    private void gzip(String name, String text) throws IOException {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(place(name)))) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
    }

    @Test
    void moreExtensionsAreTables() throws IOException, SQLException {
        write("a.TXT", "id,name/1,Ash");
        write("b.psv", "id|name/1|Ash");
        parquet("c.parq", "id", SqlType.BIGINT, 1L, "name", SqlType.VARCHAR, "Ash");
        Files.copy(place("c.parq"), place("d.pq"));
        Files.copy(place("c.parq"), place("e/000000_0"));

        Files.createFile(place("e/000001_0"));
        gzip("f/part-r-00000.gz", "id,name\n1,Ash\n");
        gzip("g.txt.gz", "id\tname\n1\tAsh\n");
        for (String other :
                List.of("query.pq", "Makefile", "x.json.zst", "y.tar.gz", "z.parquet.zip", "src/main", "_a.txt")) {
            write(other, "id,name/1,Ash");
        }
        List<String> tables = List.of("a", "b", "c", "d", "e", "f", "g");
        assertEquals(tables, catalog().tableNames());
        for (String table : tables) {
            assertEquals("1|Ash", query(root, "SELECT id, name FROM " + table), table);
        }
        assertEquals("g.txt", query(root.resolve("g.txt.gz"), "SHOW TABLES"));
    }

    @Test
    void hivesOwnTextHasNoHeaderAndItsOwnNull() throws IOException, SQLException {
        write("t/k=1/000000_0", "Ash\u0001\"a,b/Elm\u0001\\N");
        gzip("t/k=2/000000_0_copy_1.gz", "Oak\u0001c\n");
        assertEquals("Ash|\"a,b|1; Elm|null|1; Oak|c|2", query(root, "SELECT * FROM t"));
        parquet("acid/base_0000002/000000_0", "id", SqlType.BIGINT, 1L);
        assertRefused(SqlState.UNREADABLE_FILE, root, "SELECT * FROM acid", "transactional");
        Files.write(place("orc/000000_0"), new byte[] {'O', 'R', 'C', 0, 0, 1, 0, 0, (byte) 0xFF, 0});
        assertEquals(List.of("t"), catalog().tableNames());
    }

    @Test
    void theyTakeNoNameAndAddNoRows() throws SQLException {
        write("a.csv", "id/1");
        write("a.txt", "id/2");
        parquet("a", "id", SqlType.BIGINT, 3L);
        write("b/x.csv", "id/4");
        write("b/y.txt", "id/5");
        write("b/000000_0", "id/6");
        write("b.psv", "id/7");
        write("c.csv", "id/8");
        write("c/x.txt", "id/9");
        write("d.txt", "id/10");
        write("d.psv", "id/11");
        write("d/notes.md", "x");
        write("e.txt", "Only a few words about the file beside this one.");
        write("e.psv", "id/12");
        assertEquals(
                List.of("a", "a.txt", "b", "b.psv", "c", "d.psv", "d.txt", "e"),
                catalog().tableNames());
        Map<String, String> rows =
                Map.of("a", "1", "a.txt", "2", "b", "4", "b.psv", "7", "c", "8", "d.txt", "10", "e", "12");
        rows.forEach((name, expected) -> assertEquals(expected, rows(catalog(), name), name));
        assertTrue(table("b").warnings().get(0).startsWith("Skipped b/000000_0 and 1 more"));
        assertRefused(SqlState.AMBIGUOUS_NAME, root, "SELECT * FROM d", "\"d.psv\" or \"d.txt\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "about.txt:These files come from the survey./Ask before you share them.",
                "about.txt:Thanks for downloading, and enjoy/If it breaks, write to us",
                "about.txt:Sources/=======//Prices are from 2020, 2021 and 2022./Rates, however, are older.//More to come",
                "LICENSE.txt:MIT License//Copyright (c) 2020, 2021//Permission is granted, free of charge, to anyone",
                "requirements.txt:numpy/pandas",
                "README.txt:id,name/1,Ash",
                "readme_first.psv:a|b/1|2"
            })
    void proseIsNoTable(String file) throws SQLException {
        String[] nameAndText = file.split(":", 2);
        write(nameAndText[0], nameAndText[1]);
        write("docs/" + nameAndText[0], nameAndText[1]);
        write("t/" + nameAndText[0], nameAndText[1]);
        write("t/a.txt", "id,name/1,Ash");
        assertEquals(List.of("t"), catalog().tableNames());
        assertRefused(SqlState.UNKNOWN_TABLE, root, "SELECT * FROM \"" + nameAndText[0] + "\"");
        assertRefused(SqlState.UNKNOWN_TABLE, root, "SELECT * FROM docs");
        assertTrue(query(root, "SELECT * FROM t").startsWith("1|Ash; Skipped t/" + nameAndText[0]));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "notes.txt:id,note/1,Call back on Monday./2,Left a message.",
                "licenses.txt:holder\tkind/Ash and Sons\tFood van/Elm\tBar",
                "t.txt:name, city/Ann, New York/Bo, Oslo",
                "t.txt:word/ash/elm",
                "t.txt:Measured at the weir/day;level/1;2,5/2;3,5"
            })
    void aTableIsOneWhateverItIsCalled(String file) {
        String[] nameAndText = file.split(":", 2);
        write(nameAndText[0], nameAndText[1]);
        assertEquals(1, catalog().tableNames().size());
        assertEquals(2, table(nameAndText[0]).rowCount(Work.UNLIMITED));
    }

    @Test
    void aPartWithABadRowIsAnErrorAndIsNotSkipped() {
        write("t/a.txt", "id,name/1,Ash");
        write("t/b.txt", "id,name/2,Elm/3,Oak/4,Fir,tall/5,Yew");
        assertRefused(SqlState.BAD_DATA, root, "SELECT * FROM t", "t/b.txt, line 4");
    }
}
