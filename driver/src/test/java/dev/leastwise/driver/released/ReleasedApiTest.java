package dev.leastwise.driver.released;

import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.leastwise.driver.cli.Main;
import dev.leastwise.engine.Engine;
import dev.leastwise.jdbc.LeastwiseDriver;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Holds the public packages to the signatures of the last release. At a release, record what was added since:
 *
 * <pre>mvn -Dquick -pl driver -am test -Dtest=ReleasedApiTest -Dsurefire.failIfNoSpecifiedTests=false -DrecordRelease=true</pre>
 *
 * <p>That run still checks against the old list, so that whatever it drops shows as a failure once.
 */
class ReleasedApiTest {
    private static final Path RECORD = Path.of("src/test/resources/dev/leastwise/driver/released/signatures.txt");

    private static final SortedSet<String> current = new TreeSet<>();
    private static List<String> released;

    @BeforeAll
    static void read() throws IOException, URISyntaxException, ClassNotFoundException {
        released = Files.readAllLines(RECORD);
        current.addAll(Signatures.of(Main.class));
        addPackageOf(LeastwiseDriver.class);
        addPackageOf(Engine.class);
    }

    @AfterAll
    static void recordIfAsked() throws IOException {
        if (Boolean.getBoolean("recordRelease")) {
            Files.writeString(RECORD, String.join("\n", current) + "\n");
        }
    }

    @Test
    void everyReleasedSignatureStillHolds() {
        assertFalse(released.isEmpty());
        assertNone("Released, but now gone or changed", released.stream().filter(line -> !current.contains(line)));
    }

    /** Such a method would break every implementation outside this project. A new supertype may bring one along. */
    @Test
    void noReleasedInterfaceGainsAnAbstractMethod() {
        Set<String> open = released.stream()
                .filter(line -> line.matches(".*: public abstract (static )?(interface|class)\\b.*"))
                .map(ReleasedApiTest::typeOf)
                .collect(toSet());
        assertFalse(open.isEmpty());
        assertNone(
                "Added to a type that callers may implement",
                current.stream()
                        .filter(line -> open.contains(typeOf(line)) && !released.contains(line))
                        .filter(line -> line.contains(" abstract ") || line.contains(": is a ")));
    }

    private static void assertNone(String problem, Stream<String> lines) {
        assertEquals("", String.join("\n", lines.toList()), problem);
    }

    private static String typeOf(String line) {
        return line.substring(0, line.indexOf(':'));
    }

    /** Looks only beside {@code member}, in its folder or its jar, since tests share the names of these packages. */
    private static void addPackageOf(Class<?> member) throws IOException, URISyntaxException, ClassNotFoundException {
        Path source = Path.of(
                member.getProtectionDomain().getCodeSource().getLocation().toURI());
        String prefix = member.getPackageName() + ".";
        try (FileSystem jar = Files.isDirectory(source) ? null : FileSystems.newFileSystem(source);
                DirectoryStream<Path> files = Files.newDirectoryStream(
                        (jar == null ? source : jar.getPath("/")).resolve(prefix.replace('.', '/')), "*.class")) {
            for (Path file : files) {
                String name = file.getFileName().toString().replace(".class", "");
                if (!name.contains("$")) {
                    current.addAll(Signatures.of(Class.forName(prefix + name, false, member.getClassLoader())));
                }
            }
        }
    }
}
