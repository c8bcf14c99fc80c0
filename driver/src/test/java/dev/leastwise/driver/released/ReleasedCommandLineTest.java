package dev.leastwise.driver.released;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.leastwise.driver.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The released commands, flags and exit codes, each in a JVM of its own. Add to the table; never change a row. */
class ReleasedCommandLineTest {
    @TempDir
    Path folder;

    /** Commas separate the words. The text is on standard output after a success, and else on standard error. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            --help                                      | 0 | Usage: leastwise
            -h                                          | 0 | Usage: leastwise
            --version                                   | 0 | `leastwise `
            data                                        | 0 | BIGINT
            data,FROM t                                 | 0 | 2 rows
            data/t.csv,-f,all.sql,--format,table        | 0 | 2 rows
            data,-f,-,--chart                           | 0 | █
            --format=csv,data,--,FROM t                 | 0 | '=a,1
            data?header=false,FROM t,--format,CSV,--raw | 0 | name,x\\n=a,1
            jdbc:leastwise:data,FROM t,--format,json    | 0 | "x":
            eliminate,data,-f,less.sql,--out,parts      | 0 | query.sql
            data,FROM missing                           | 1 | missing
            data,FROM t,--unknown                       | 2 | --unknown
            eliminate,data,FROM t                       | 2 | --out
            """)
    void aCommandLineExitsAndPrints(String words, int exitCode, String text) throws IOException, InterruptedException {
        Files.writeString(Files.createDirectory(folder.resolve("data")).resolve("t.csv"), "name,x\n=a,1\nb,2\n");
        Files.writeString(folder.resolve("all.sql"), "FROM t");
        Files.writeString(folder.resolve("less.sql"), "SELECT a.x FROM t a, t b WHERE a.x < b.x");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(words.split(",", -1)));

        int actual = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectInput(folder.resolve("all.sql").toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile())
                .start()
                .waitFor();

        assertEquals(exitCode, actual, Files.readString(folder.resolve("err")));
        String printed = Files.readString(folder.resolve(exitCode == 0 ? "out" : "err"));
        assertTrue(printed.contains(text.translateEscapes()), printed);
    }
}
