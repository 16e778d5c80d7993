package nacre.tests.structure;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import nacre.core.launch.AgentFiles;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which module of the agent may use which, and that all of them are shipped. */
class AgentStructureTest {
  /** From the bottom. The pragma is a module, and the others are folders. */
  private static final List<String> LAYERS =
      List.of(
          "Pragma",
          "Internals",
          "Transport",
          "Inspect",
          "Control",
          "Heap",
          "Reload",
          "Record",
          "Snapshot",
          "Rewind",
          "Entry");

  private static final Map<String, Set<String>> USES = new TreeMap<>();

  @BeforeAll
  static void readTheAgent() throws IOException {
    List<AgentModule> modules = AgentModule.readAll();
    Set<String> names = modules.stream().map(AgentModule::name).collect(toSet());
    modules.forEach(module -> USES.put(module.name(), module.dependencies(names)));
  }

  @Test
  void everyModuleIsInALayer() {
    assertThat(USES.keySet()).isNotEmpty().allMatch(module -> layerOf(module) >= 0);
  }

  @Test
  void eachLayerUsesOnlyItselfAndThoseBelowIt() {
    List<String> upward = new ArrayList<>();
    USES.forEach(
        (module, used) ->
            used.stream()
                .filter(other -> layerOf(other) > layerOf(module))
                .forEach(other -> upward.add(module + " uses " + other)));

    assertThat(upward).isEmpty();
  }

  @Test
  void noModulesUseEachOther() {
    Set<String> checked = new HashSet<>();
    USES.keySet().forEach(module -> assertNoCycleFrom(module, new ArrayList<>(), checked));
  }

  @Test
  void everyModuleIsUnpackedFromTheJar(@TempDir Path folder) throws IOException {
    AgentFiles.writeTo(folder);

    assertThat(AgentModule.filesUnder(folder))
        .containsExactlyInAnyOrderElementsOf(AgentModule.filesUnder(AgentModule.SOURCES));
  }

  /** Devel::Nacre and Standby start the others, and so are above them all. */
  private static int layerOf(String module) {
    return module.equals(AgentModule.MAIN) || module.equals(AgentModule.MAIN + "::Standby")
        ? LAYERS.size()
        : LAYERS.indexOf(module.split("::")[2]);
  }

  private static void assertNoCycleFrom(String module, List<String> path, Set<String> checked) {
    assertThat(path).as("the modules that lead to %s", module).doesNotContain(module);
    if (checked.add(module)) {
      path.add(module);
      USES.getOrDefault(module, Set.of()).forEach(used -> assertNoCycleFrom(used, path, checked));
      path.remove(module);
    }
  }
}
