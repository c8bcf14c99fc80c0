package dev.leastwise.driver.scripts;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs each case of each script as a test. {@code -Dscript=name} picks one file. */
class ScriptsTest {
    private static final Path SCRIPTS = Path.of("src/test/resources/scripts");

    @TempDir
    Path temporary;

    @TestFactory
    List<DynamicContainer> scripts() throws IOException {
        List<DynamicContainer> scripts = new ArrayList<>();
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(SCRIPTS, System.getProperty("script", "*") + ".txt")) {
            for (Path file : files) {
                scripts.add(dynamicContainer(file.getFileName().toString(), tests(file)));
            }
        }
        assertFalse(scripts.isEmpty(), "No script matches");
        scripts.sort(Comparator.comparing(DynamicContainer::getDisplayName));
        return scripts;
    }

    /** A slash stands for a line break. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rows/ x/ 1                           | 7 | Rows
            rows/ y/ 1/ 2                        | 7 | Labels
            rows ordered/ x/ 1/ 2                | 7 | Rows
            rows orderd/ x/ 2/ 1                 | 7 | not one of the sections
            options skipRows=1&header=false/rows/ x | 8 | 42S22
            plan/ access: scan                   | 7 | access: direct
            plan/ reason: ...                    | 7 | but the plan is
            error 42000                          | 7 | nothing was thrown
            options strict=true                  | 5 | needs rows
            """)
    void aWrongCaseFailsWithItsLine(String sections, int line, String words) throws IOException {
        String text = "table t/ x/ 1/ 2/case Wrong/ SELECT x FROM t ORDER BY x DESC/" + sections;
        Path file = Files.writeString(temporary.resolve("wrong.txt"), text.replace('/', '\n'));
        String message = assertThrows(
                        Throwable.class,
                        () -> tests(file).get(0).getExecutable().execute())
                .getMessage();
        assertTrue(message.startsWith(file + ":" + line + ": ") && message.contains(words), message);
    }

    private List<DynamicTest> tests(Path file) throws IOException {
        Script script = Script.read(file);
        Path folder = Files.createTempDirectory(temporary, "tables");
        for (Script.Section table : script.tables()) {
            Files.writeString(folder.resolve(table.argument() + ".csv"), table.text() + "\n");
        }
        return script.cases().stream()
                .map(each -> dynamicTest(each.head().argument(), new CaseRun(script, each, folder)::run))
                .toList();
    }
}
