package dev.leastwise.engine;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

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
    void subPackagesFormNoCycle() {
        slices().matching(ENGINE + ".(*)..").should().beFreeOfCycles().check(CLASSES);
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
}
