package nacre.gui.symbols;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.session.Stop;
import nacre.core.state.ProgramState;
import nacre.gui.pane.SourceLine;
import nacre.gui.value.TreeRow;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Slot;
import nacre.protocol.data.SubPlace;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/** The rows of the symbol table pane. */
final class SymbolRows {
  private static final int PACKAGES_FOUND = 200;
  private static final Pattern NAMED = Pattern.compile("\\p{L}.*|_\\w+");

  private static final String IMPORTED = "imported from ";

  /** What says most about a package comes first, and what it has only imported comes last. */
  private static final Comparator<TreeRow> OWN_FIRST =
      Comparator.comparing((TreeRow row) -> row.note().contains(IMPORTED))
          // Perl keeps no origin for most imported constants.
          .thenComparing(row -> row.note().startsWith("constant"))
          .thenComparing(row -> !row.name().equals("@ISA") && !row.name().equals("$VERSION"));

  private final List<PackageSummary> packages;
  private final String current;

  private SymbolRows(List<PackageSummary> packages, String current) {
    this.packages = packages;
    this.current = current;
  }

  /** The user's packages, then the rest as a tree, then where files are loaded from. */
  static List<TreeRow> tree(ProgramState state, String current) {
    SymbolRows rows = new SymbolRows(sorted(state), current);
    List<TreeRow> top = new ArrayList<>();
    List<PackageSummary> library = new ArrayList<>();
    for (PackageSummary each : rows.packages) {
      if (each.library() && !each.name().equals(current)) {
        library.add(each);
      } else {
        top.add(rows.packageRow(each.name(), each, List.of()));
      }
    }
    top.add(
        TreeRow.group("Perl and installed modules", later -> rows.branches("", library))
            .noted(library.size() + " packages"));
    top.add(TreeRow.group("%INC", later -> rows.loadedFiles(later)).noted("loaded files"));
    top.add(TreeRow.group("@INC", later -> searchPath(later)).noted("where perl looks for them"));
    return top;
  }

  /**
   * Packages whose names contain the text, and the user's own symbols and file-level lexicals that
   * do.
   */
  static List<TreeRow> search(Stop stop, ProgramState state, String current, String text) {
    String wanted = text.toLowerCase(Locale.ROOT).replaceFirst("^[$@%&*]", "");
    Predicate<String> matches = name -> name.toLowerCase(Locale.ROOT).contains(wanted);
    SymbolRows rows = new SymbolRows(sorted(state), "");
    Set<String> withSub =
        state.subs().stream()
            .map(SubPlace::name)
            .filter(name -> matches.test(name) && name.contains("::"))
            .map(name -> name.substring(0, name.lastIndexOf("::")))
            .collect(Collectors.toSet());
    List<TreeRow> found = new ArrayList<>();
    int ownFound = 0;
    for (PackageSummary each : rows.packages) {
      if (found.size() == PACKAGES_FOUND) {
        break;
      }
      if (matches.test(each.name())) {
        found.add(rows.packageRow(each.name(), each, List.of()));
      } else if (!each.library() || each.name().equals(current) || withSub.contains(each.name())) {
        List<TreeRow> symbols =
            state.symbols(each.name()).stream()
                .filter(symbol -> matches.test(each.name() + "::" + symbol.name()))
                .flatMap(symbol -> slots(symbol))
                .sorted(OWN_FIRST)
                .toList();
        if (!symbols.isEmpty()) {
          found.add(TreeRow.group(each.name() + "::", later -> symbols).opened(true));
        }
      }
      if (!each.library()) {
        ownFound = found.size();
      }
    }
    List<String> own =
        rows.packages.stream()
            .filter(each -> !each.library() || each.name().equals(current))
            .map(PackageSummary::name)
            .toList();
    // After the user's packages, and before the many of a library that may match.
    found.addAll(ownFound, FileLexicalRows.search(stop, state, own, matches));
    return found;
  }

  private static List<PackageSummary> sorted(ProgramState state) {
    return state.packages().stream()
        .sorted(
            Comparator.comparing(PackageSummary::library)
                .thenComparing(each -> !each.name().equals("main"))
                .thenComparing(PackageSummary::name, String.CASE_INSENSITIVE_ORDER))
        .toList();
  }

  private List<TreeRow> branches(String prefix, List<PackageSummary> below) {
    Map<String, List<PackageSummary>> byWord = new LinkedHashMap<>();
    for (PackageSummary each : below) {
      String word = each.name().substring(prefix.length()).replaceFirst("::.*", "");
      byWord.computeIfAbsent(prefix + word, key -> new ArrayList<>()).add(each);
    }
    List<TreeRow> rows = new ArrayList<>();
    byWord.forEach(
        (name, family) -> {
          PackageSummary head = family.get(0);
          if (family.size() == 1 || head.name().equals(name)) {
            rows.add(packageRow(head.name(), head, family.subList(1, family.size())));
          } else {
            rows.add(TreeRow.group(name + "::", later -> branches(name + "::", family)));
          }
        });
    return rows;
  }

  private TreeRow packageRow(String name, PackageSummary summary, List<PackageSummary> nested) {
    String file = summary.file();
    return TreeRow.group(
            name,
            state ->
                Stream.concat(branches(name + "::", nested).stream(), symbols(state, name).stream())
                    .toList())
        .noted(file == null ? "" : new SourceLine(file, 1).baseName())
        .linkedTo(file == null ? null : new SourceLine(file, 1))
        .opened(name.equals(current));
  }

  private static List<TreeRow> symbols(ProgramState state, String home) {
    List<TreeRow> rows = new ArrayList<>();
    List<TreeRow> perls = new ArrayList<>();
    for (Symbol symbol : state.symbols(home)) {
      slots(symbol)
          .forEach((isPerls(home, symbol.name()) || isForSort(symbol) ? perls : rows)::add);
    }
    rows.sort(OWN_FIRST);
    if (!perls.isEmpty()) {
      rows.add(TreeRow.group("Perl's own", later -> perls));
    }
    return rows;
  }

  private static boolean isPerls(String home, String name) {
    return home.equals("main")
        && (!NAMED.matcher(name).matches()
            || name.matches("ENV|INC|SIG|ARGV(OUT)?|(?i)std(in|out|err)"));
  }

  /**
   * Whether it is only {@code $a} or {@code $b}, which List::Util makes in each package that uses
   * it.
   */
  private static boolean isForSort(Symbol symbol) {
    return symbol.variables().size() == 1 && symbol.variables().get(0).name().matches("\\$[ab]");
  }

  private static Stream<TreeRow> slots(Symbol symbol) {
    List<TreeRow> rows = new ArrayList<>();
    // The subs that "use constant" makes are named as if they were the pragma's.
    String origin = symbol.importedFrom();
    String imported = origin == null || origin.equals("constant") ? "" : IMPORTED + origin;
    Value constant = symbol.constant();
    if (constant != null) {
      rows.add(
          TreeRow.of(symbol.name(), constant, null)
              .noted(imported.isEmpty() ? "constant" : "constant, " + imported));
    }
    for (Variable variable : symbol.variables()) {
      if (!variable.name().startsWith("&")) {
        rows.add(TreeRow.of(variable).opened(variable.name().equals("@ISA")));
      } else if (constant == null) {
        rows.add(TreeRow.of(variable).noted(imported));
      }
    }
    if (symbol.descriptor() != null) {
      rows.add(TreeRow.text("*" + symbol.name()).noted("handle, fileno " + symbol.descriptor()));
    }
    return rows.stream();
  }

  private List<TreeRow> loadedFiles(ProgramState state) {
    List<TreeRow> rows = new ArrayList<>();
    for (Slot slot : slotsOf(state, "%INC")) {
      String module = slot.name().replaceFirst("\\.pm$", "").replace("/", "::");
      boolean known = packages.stream().anyMatch(each -> each.name().equals(module));
      boolean file = slot.value().kind() == Value.Kind.STRING;
      rows.add(
          TreeRow.of(slot.name() + (known ? version(state, module) : ""), slot.value(), null)
              .linkedTo(file ? new SourceLine(slot.value().text(), 1) : null));
    }
    return rows;
  }

  private static String version(ProgramState state, String module) {
    return variable(state, module, "$VERSION")
        .map(Variable::value)
        .filter(value -> value.kind() == Value.Kind.STRING || value.kind() == Value.Kind.NUMBER)
        .map(value -> " " + value.text())
        .orElse("");
  }

  private static List<TreeRow> searchPath(ProgramState state) {
    return slotsOf(state, "@INC").stream()
        .map(slot -> TreeRow.of("[" + slot.name() + "]", slot.value(), null))
        .toList();
  }

  private static List<Slot> slotsOf(ProgramState state, String name) {
    return variable(state, "main", name)
        .map(found -> state.slots(found.address(), 0, 5000, 1000).slots())
        .orElse(List.of());
  }

  private static Optional<Variable> variable(ProgramState state, String home, String name) {
    return state.symbols(home).stream()
        .flatMap(symbol -> symbol.variables().stream())
        .filter(variable -> variable.name().equals(name))
        .findFirst();
  }
}
