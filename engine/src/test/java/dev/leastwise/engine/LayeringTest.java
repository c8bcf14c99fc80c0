package dev.leastwise.engine;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The layering that docs/architecture.md describes. */
class LayeringTest {
    private static final String ENGINE = "dev.leastwise.engine";
    private static final JavaClasses CLASSES = ArchConfiguration.withThreadLocalScope(configuration -> {
        // The rules need only the names of the JDK's classes, and reading those is most of the time.
        configuration.setResolveMissingDependenciesFromClassPath(false);
        return new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(ENGINE);
    });

    @Test
    void theEngineKnowsNothingOfSqlOrFiles() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql..", "javax.sql..", "java.io..", "java.nio.file..")
                .check(CLASSES);
    }

    @Test
    void theManualListsEveryPackageOnce() throws IOException {
        assertEquals(
                CLASSES.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> !name.equals(ENGINE))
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

    @Test
    void onlyTheEntryPointsReachIntoSubPackages() {
        noClasses()
                .that()
                .resideInAPackage(ENGINE)
                .and()
                .haveNameNotMatching(".*\\.(Engine|Elimination)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(ENGINE + ".*..")
                .check(CLASSES);
    }

    /** Returns the first column of the manual's table. */
    private static List<String> listedPackages() throws IOException {
        return Files.readAllLines(Path.of("../docs/architecture.md")).stream()
                .dropWhile(line -> !line.equals("## The engine"))
                .dropWhile(line -> !line.startsWith("| `"))
                .takeWhile(line -> line.startsWith("| `"))
                .map(line -> line.substring(3, line.indexOf('`', 3)))
                .map(name -> ENGINE + "." + name)
                .toList();
    }
}
