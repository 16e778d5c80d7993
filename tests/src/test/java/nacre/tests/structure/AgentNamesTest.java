package nacre.tests.structure;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import nacre.protocol.message.Request;
import nacre.tests.Product;
import nacre.tests.structure.AgentModule.Symbol;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every name that the agent uses, or is asked for, exists. None of its work is run to find out. */
class AgentNamesTest {
  private static final Path LISTER =
      Product.ROOT.resolve("tests/src/test/resources/structure/agent-symbols.pl");

  /** What perl itself puts in a package, and the variables of the debugging interface. */
  private static final Pattern UNDECLARED =
      Pattern.compile(
          ".*::(BEGIN|INIT|END|AUTOLOAD|DESTROY|UNTIE|__ANON__|a|b)"
              + "|DB::(OUT|args|dbline|object|signal|single|sub|trace|typeahead)");

  private static List<AgentModule> modules;
  private static Set<String> moduleNames;
  private static Set<Symbol> variables;
  private static String listing;
  private static Set<String> subs;

  @BeforeAll
  static void loadTheAgent(@TempDir Path folder) throws IOException {
    modules = AgentModule.readAll();
    moduleNames = modules.stream().map(AgentModule::name).collect(toSet());
    variables = modules.stream().flatMap(module -> module.variables().stream()).collect(toSet());
    Product.Result loaded =
        new Product(folder)
            .runOther(List.of("perl", "-I" + AgentModule.SOURCES, LISTER.toString()));
    assertThat(loaded.err()).as("why the agent does not load").isEmpty();
    listing = loaded.out();
    subs = listed("sub");
  }

  @Test
  void whatIsImportedOrNamedInFullExists() {
    List<String> missing = new ArrayList<>();
    for (AgentModule module : modules) {
      module.references(moduleNames).stream()
          .filter(symbol -> !exists(symbol))
          .forEach(symbol -> missing.add(symbol + " in " + module.name()));
    }

    assertThat(missing).isEmpty();
  }

  /** Compiling a call makes a symbol of its name, whether or not there is such a sub. */
  @Test
  void everySubThatIsCalledIsDefinedOrImported() {
    Set<String> unexplained = listed("other");
    unexplained.removeIf(UNDECLARED.asMatchPredicate());
    variables.forEach(variable -> unexplained.remove(variable.fullName()));
    for (AgentModule module : modules) {
      module.imports().forEach(symbol -> unexplained.remove(module.name() + "::" + symbol.name()));
    }

    assertThat(unexplained).isEmpty();
  }

  @Test
  void everyImportIsUsed() {
    List<String> unused = new ArrayList<>();
    for (AgentModule module : modules) {
      for (Symbol symbol : module.imports()) {
        Pattern word = Pattern.compile("(?<![\\w:])" + symbol.name() + "\\b");
        if (word.matcher(module.code()).results().count() < 2) {
          unused.add(symbol + " in " + module.name());
        }
      }
    }

    assertThat(unused).isEmpty();
  }

  @Test
  void whatJavaNamesInTheAgentExists() throws IOException {
    Path java = AgentModule.SOURCES.resolveSibling("java");
    List<Symbol> named = new ArrayList<>();
    for (String file : AgentModule.filesUnder(java)) {
      named.addAll(AgentModule.qualifiedIn(Files.readString(java.resolve(file))));
    }

    assertThat(named).isNotEmpty().allMatch(AgentNamesTest::exists);
  }

  @Test
  void theNamesInUsersSettingsAreKept() {
    assertThat(List.of("import", "enter", "leave"))
        .allMatch(name -> subs.contains("Devel::Nacre::" + name));
  }

  @Test
  void eachRequestHasAHandlerAndEachHandlerARequest() {
    List<String> requests =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("nacre.protocol")
                .stream()
                .filter(type -> type.isRecord() && type.isAssignableTo(Request.class))
                .map(JavaClass::getSimpleName)
                .toList();

    assertThat(listed("handler")).isNotEmpty().containsExactlyInAnyOrderElementsOf(requests);
  }

  private static boolean exists(Symbol symbol) {
    return symbol.sigil().isEmpty() ? subs.contains(symbol.fullName()) : variables.contains(symbol);
  }

  private static Set<String> listed(String kind) {
    return listing
        .lines()
        .filter(line -> line.startsWith(kind + " "))
        .map(line -> line.substring(kind.length() + 1))
        .collect(toCollection(TreeSet::new));
  }
}
