package nacre.tests;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Which part of Nacre may use which. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("Test"))
          .importPackages("nacre.protocol", "nacre.core", "nacre.gui", "nacre.cli");

  /** From the lowest up, as docs/internals.md describes them. */
  private static final List<String> CORE_LAYERS =
      List.of(
          "system files syntax state value breakpoint",
          "link launch attach preferences recording code",
          "session",
          "reload",
          "live replay snapshot",
          "selection provenance",
          "heap classes graph explain export presentation summary",
          "command commandline");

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
  void noPackagesFormACycle() {
    slices().matching("nacre.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theCoresPackagesUseNoLayerAboveTheirOwn() {
    for (int layer = 0; layer + 1 < CORE_LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(corePackages(layer, layer + 1))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(corePackages(layer + 1, CORE_LAYERS.size()))
          .check(PRODUCT);
    }
  }

  @Test
  void eachOfTheCoresPackagesHasALayer() {
    classes()
        .that()
        .resideInAPackage("nacre.core..")
        .should()
        .resideInAnyPackage(corePackages(0, CORE_LAYERS.size()))
        .check(PRODUCT);
  }

  @Test
  void eachPackageSaysWhatItHolds() throws IOException {
    for (String module : List.of("protocol", "debugger-core", "gui", "cli")) {
      try (Stream<Path> files = Files.walk(Product.ROOT.resolve(module).resolve("src/main/java"))) {
        assertThat(
                files
                    .filter(Files::isRegularFile)
                    .map(file -> file.resolveSibling("package-info.java"))
                    .distinct())
            .isNotEmpty()
            .allSatisfy(info -> assertThat(info).content().startsWith("/**"));
      }
    }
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

  private static String[] corePackages(int fromLayer, int toLayer) {
    return CORE_LAYERS.subList(fromLayer, toLayer).stream()
        .flatMap(layer -> Stream.of(layer.split(" ")))
        .map(name -> "nacre.core." + name + "..")
        .toArray(String[]::new);
  }
}
