package dev.leastwise.driver;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The layering that docs/architecture.md describes. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.leastwise.driver", "dev.leastwise.jdbc");

    @Test
    void theManualListsEveryPackageOnce() throws IOException {
        assertEquals(
                CLASSES.stream()
                        .map(JavaClass::getPackageName)
                        .distinct()
                        .sorted()
                        .toList(),
                listedPackages().stream().sorted().toList());
    }

    @Test
    void aPackageDependsOnlyOnThoseListedAfterIt() throws IOException {
        List<String> order = listedPackages();
        for (int i = 1; i < order.size(); i++) {
            noClasses()
                    .that()
                    .resideInAPackage(order.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(order.subList(0, i).toArray(String[]::new))
                    .check(CLASSES);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "net.sf.jsqlparser.., ..driver.sql.parser",
        "org.apache.parquet.., ..driver.format.parquet..",
        "org.apache.hadoop.., ..driver.filesystem",
    })
    void aLibraryStaysInOnePackage(String library, String home) {
        noClasses()
                .that()
                .resideOutsideOfPackage(home)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(CLASSES);
    }

    @Test
    void onlyTheTopKnowsJdbc() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.leastwise.jdbc", "..driver.cli")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql..", "javax.sql..", "dev.leastwise.jdbc")
                .check(CLASSES);
    }

    @Test
    void theDriverDoesNotKnowHowAnIndexIsLaidOut() {
        noClasses()
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("dev.leastwise.engine.*..")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(
                                "..engine.memory",
                                "..engine.parallel",
                                "..engine.grouping",
                                "..engine.hypergraph",
                                "..engine.leaders")))
                .check(CLASSES);
    }

    @Test
    void readersKnowNothingOfQueries() {
        noClasses()
                .that()
                .resideInAnyPackage("..driver.format..", "..driver.filesystem")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..driver.plan", "..driver.expr..", "..driver.cache")
                .check(CLASSES);
    }

    @Test
    void thePublicApiIsThreeTypes() {
        classes()
                .that()
                .resideInAPackage("dev.leastwise.jdbc")
                .and()
                .arePublic()
                .should()
                .haveNameMatching(".*\\.Leastwise(Driver|DataSource|ResultSet)")
                .check(CLASSES);
    }

    @Test
    void noTwoClassesShareAName() throws IOException {
        Map<String, Path> seen = new HashMap<>();
        for (String module : List.of("engine", "driver")) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    String name = file.getFileName().toString();
                    if (!name.equals("package-info.java")) {
                        assertNull(seen.put(name, file), file + " has a twin");
                    }
                }
            }
        }
    }

    /** Returns the first column of the manual's table. */
    private static List<String> listedPackages() throws IOException {
        return Files.readAllLines(Path.of("../docs/architecture.md")).stream()
                .dropWhile(line -> !line.equals("## The driver"))
                .dropWhile(line -> !line.startsWith("| `"))
                .takeWhile(line -> line.startsWith("| `"))
                .map(line -> line.substring(3, line.indexOf('`', 3)))
                .map(name -> (name.equals("jdbc") ? "dev.leastwise." : "dev.leastwise.driver.") + name)
                .toList();
    }
}
