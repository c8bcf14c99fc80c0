package dev.leastwise.driver.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the leastwise script and the built jar, through a link in another folder, on the JDK of the tests. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    @TempDir
    Path folder;

    @BeforeEach
    void link() throws IOException {
        Files.createSymbolicLink(folder.resolve("linked"), ROOT.resolve("leastwise"));
    }

    /** JUnit would warn of a link that leaves its temporary folder. */
    @AfterEach
    void unlink() throws IOException {
        Files.delete(folder.resolve("linked"));
    }

    @Test
    void printsAPageOfTeamsAndNothingElse() throws Exception {
        String page = shell("./linked \"$DATA/parquet\" -f \"$DATA/queries/teams.sql\"; echo $?");

        assertTrue(page.stripLeading().startsWith("score") && page.endsWith("\n10 rows\n0\n"), page);
        assertEquals(15, page.lines().count(), page);
    }

    @Test
    void understandsAnyLetterInTheCLocale() throws Exception {
        assertEquals(
                "name\nAfternoon\n",
                shell(
                        "LC_ALL=C ./linked \"$DATA/csv\" \"SELECT name FROM shifts WHERE office = 'Montréal'\" --format csv"));
    }

    @Test
    void streamsInASmallHeapAndStopsQuietlyAtAClosedPipe() throws Exception {
        String export = "JAVA_OPTS='-Xmx32m -Xss1m' ./linked \"$DATA/csv\" --format json"
                + " 'SELECT * FROM workers a, workers b, workers c'";

        assertEquals("64000000", shell(export + " | head -c 64000000 | wc -c").strip());
    }

    @Test
    void failsWithOneLine() throws Exception {
        String output = shell("./linked \"$DATA/csv\" 'SELECT nothing FROM shifts'; echo $?");

        assertTrue(output.matches("error: [^\n]*nothing[^\n]*\n1\n"), output);
    }

    /** Returns standard output and standard error together. */
    private String shell(String script) throws Exception {
        Path file = Files.writeString(folder.resolve("test.sh"), script);
        ProcessBuilder builder = new ProcessBuilder("sh", file.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("DATA", ROOT.resolve("test-data").toString());
        return new String(builder.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
}
