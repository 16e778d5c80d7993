package nacre.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

/** Which part of Nacre may use which. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("Test"))
          .importPackages("nacre.protocol", "nacre.core", "nacre.gui", "nacre.cli");

  @Test
  void modulesUseOnlyThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("protocol")
        .definedBy("nacre.protocol..")
        .layer("core")
        .definedBy("nacre.core..")
        .layer("gui")
        .definedBy("nacre.gui..")
        .layer("cli")
        .definedBy("nacre.cli..")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("gui")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("core")
        .mayOnlyBeAccessedByLayers("gui", "cli")
        .check(PRODUCT);
  }

  @Test
  void onlyTheWindowUsesJavaFx() {
    noClasses()
        .that()
        .resideOutsideOfPackage("nacre.gui..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("javafx..")
        .check(PRODUCT);
  }

  @Test
  void frontEndsReachPerlOnlyThroughTheSession() {
    noClasses()
        .that()
        .resideInAnyPackage("nacre.gui..", "nacre.cli..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("nacre\\.core\\.link\\.Agent.*|nacre\\.protocol\\.wire\\.(Codec|Framing)")
        .check(PRODUCT);
  }

  @Test
  void theCoreNeverPrints() {
    noClasses()
        .that()
        .resideInAnyPackage("nacre.core..", "nacre.protocol..")
        .should()
        .accessField(System.class, "out")
        .check(PRODUCT);
  }
}
