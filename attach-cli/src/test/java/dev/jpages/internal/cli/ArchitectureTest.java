package dev.jpages.internal.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Dependencies point one way. */
class ArchitectureTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.jpages");

  private static void usesOnly(String from, String... others) {
    String[] allowed =
        Stream.concat(
                Stream.of(from, "java..", "org.jspecify..", "com.fasterxml..", "io.prometheus.."),
                Stream.of(others))
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage(from)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed)
        .check(ALL);
  }

  @Test
  void theLinuxCodeKnowsNothingOfJvms() {
    usesOnly("..internal.linux", "..internal.text");
  }

  @Test
  void theDiagnosisReadsOnlyTheReport() {
    usesOnly("..diagnosis", "..report", "..text");
  }

  @Test
  void renderersNeitherMeasureNorDiagnose() {
    noClasses()
        .that()
        .resideInAPackage("..shared.format..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..diagnosis", "..hotspot", "..observe", "..attach", "..libc")
        .check(ALL);
  }

  @Test
  void noCommandImportsAnother() {
    slices().matching("..cli.command.(*)..").should().notDependOnEachOther().check(ALL);
  }

  @Test
  void nothingSharedImportsACommand() {
    noClasses()
        .that()
        .resideInAPackage("..cli.shared..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..cli.command..", "dev.jpages.internal.cli")
        .check(ALL);
  }

  @Test
  void theTerminalKnowsNoReport() {
    usesOnly("..shared.terminal", "..shared.libc", "..internal.linux", "..internal.text");
  }

  @Test
  void noPackagesDependOnEachOther() {
    for (String packages :
        List.of("dev.jpages.internal.(*)..", "..cli.(*)..", "..cli.shared.(*)..")) {
      slices().matching(packages).should().beFreeOfCycles().check(ALL);
    }
  }

  /** The JDK's sort of objects reads a property once and for good. */
  @Test
  void nothingThatRunsInTheTargetUsesTheJdksSortOfObjects() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..cli..", "..jmh..")
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "it sorts objects",
                call ->
                    call.getTarget()
                        .getFullName()
                        .matches(
                            "java\\.util\\.(.*List|Collections|stream.Stream)\\.sort.*|java.util.Arrays.sort.*Object.*")))
        .check(ALL);
  }

  @Test
  void nothingThatRunsInTheTargetIsHeavyOrForcesAGc() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "com.sun.jna..",
            "com.fasterxml.jackson.databind..",
            "java.util.logging..",
            "javax.management..")
        .orShould()
        .callMethod(System.class, "gc")
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .callMethod(ByteBuffer.class, "allocateDirect", int.class)
        .check(ALL);
  }
}
