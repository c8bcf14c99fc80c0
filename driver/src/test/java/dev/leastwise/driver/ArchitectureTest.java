package dev.leastwise.driver;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The layering that docs/architecture.md describes. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.leastwise.driver", "dev.leastwise.jdbc");

    @Test
    void dependenciesRunOneWay() {
        slices().matching("dev.leastwise.(**)").should().beFreeOfCycles().check(CLASSES);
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
                                "..engine.memory", "..engine.parallel", "..engine.grouping")))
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
    void theManualNamesEveryPackage() throws IOException {
        String page = Files.readString(Path.of("../docs/architecture.md"));
        for (JavaClass each : CLASSES) {
            String name = each.getPackageName();
            assertTrue(page.contains("`" + name.replaceFirst("dev.leastwise.(driver.)?", "") + "`"), name);
        }
    }
}
