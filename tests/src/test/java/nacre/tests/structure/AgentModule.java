package nacre.tests.structure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.tests.Product;

/**
 * One module of the agent, as its source has it.
 *
 * @param name its package, such as {@code Devel::Nacre::Control::Step}
 * @param code its text without the lines that are comments
 */
record AgentModule(String name, String code) {
  static final Path SOURCES = Product.ROOT.resolve("debugger-core/src/main/perl");
  static final String MAIN = "Devel::Nacre";

  private static final Pattern IMPORTS = Pattern.compile("use Devel::Nacre::Pragma qw\\(([^)]*)");
  private static final Pattern USE = Pattern.compile("\\b(?:use|require) (Devel::Nacre[\\w:]*)");
  private static final Pattern QUALIFIED =
      Pattern.compile("([$@%]?)(Devel::Nacre(?:::\\w++)+)::(\\w++)(?!::)([\\[{]?)");
  private static final Pattern OUR = Pattern.compile("\\bour (\\([^)]*\\)|[$@%]\\w+)");
  private static final Pattern VARIABLE = Pattern.compile("[$@%]\\w+");

  /** A sub, whose sigil is empty, or a variable. */
  record Symbol(String module, String sigil, String name) {
    String fullName() {
      return module + "::" + name;
    }

    @Override
    public String toString() {
      return sigil + fullName();
    }
  }

  static List<AgentModule> readAll() throws IOException {
    List<AgentModule> modules = new ArrayList<>();
    for (String file : filesUnder(SOURCES)) {
      String code = Files.readString(SOURCES.resolve(file)).replaceAll("(?m)^\\s*#.*$", "");
      modules.add(new AgentModule(file.replaceFirst("[.]pm$", "").replace("/", "::"), code));
    }
    return modules;
  }

  /** Relative paths, sorted. */
  static List<String> filesUnder(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString())
          .sorted()
          .toList();
    }
  }

  /** The symbols that some text names in full, whether in code or in a string. */
  static List<Symbol> qualifiedIn(String text) {
    return QUALIFIED
        .matcher(text.replaceAll("(?:package|use|require) Devel::Nacre[\\w:]*", ""))
        .results()
        .map(found -> new Symbol(found.group(2), sigilOf(found), found.group(3)))
        .toList();
  }

  /** That of the variable, when an element of it is named. */
  private static String sigilOf(MatchResult qualified) {
    String written = qualified.group(1);
    String bracket = qualified.group(4);
    if (written.isEmpty() || bracket.isEmpty()) {
      return written;
    }
    return bracket.equals("{") ? "%" : "@";
  }

  List<Symbol> imports() {
    List<Symbol> symbols = new ArrayList<>();
    String from = "";
    for (String list : IMPORTS.matcher(code).results().map(found -> found.group(1)).toList()) {
      for (String word : list.strip().split("\\s+")) {
        if (word.contains("::")) {
          from = MAIN + "::" + word;
        } else if (VARIABLE.matcher(word).matches()) {
          symbols.add(new Symbol(from, word.substring(0, 1), word.substring(1)));
        } else {
          symbols.add(new Symbol(from, "", word));
        }
      }
    }
    return symbols;
  }

  /** What it imports or names in full. The name of a package alone, in a string, is left out. */
  List<Symbol> references(Set<String> moduleNames) {
    return Stream.concat(imports().stream(), qualifiedIn(code).stream())
        .filter(symbol -> !moduleNames.contains(symbol.fullName()))
        .toList();
  }

  /** The other modules that it loads, imports from, or names a symbol of. */
  Set<String> dependencies(Set<String> moduleNames) {
    Set<String> used = new TreeSet<>();
    references(moduleNames).forEach(symbol -> used.add(symbol.module()));
    USE.matcher(code).results().forEach(found -> used.add(found.group(1)));
    used.remove(name);
    return used;
  }

  /** The variables that it declares with {@code our}. */
  List<Symbol> variables() {
    return OUR.matcher(code)
        .results()
        .flatMap(found -> VARIABLE.matcher(found.group(1)).results())
        .map(MatchResult::group)
        .map(word -> new Symbol(name, word.substring(0, 1), word.substring(1)))
        .toList();
  }
}
