package nacre.gui.symbols;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import nacre.core.session.Stop;
import nacre.core.state.ProgramState;
import nacre.gui.pane.ShortPaths;
import nacre.gui.pane.SourceLine;
import nacre.gui.value.TreeRow;
import nacre.protocol.data.FileLexical;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Variable;
import nacre.protocol.message.Inspect;

/** The rows for variables that files declare outside their subs, which no symbol table has. */
final class FileLexicalRows {
  private static final int DEEPEST = 500;

  private FileLexicalRows() {}

  /**
   * A group for each file that has a match, among those that are running or define the packages.
   */
  static List<TreeRow> search(
      Stop stop, ProgramState state, List<String> packages, Predicate<String> matches) {
    List<FileLexical> all = new ArrayList<>(ofRunningFiles(state));
    if (stop.can(Stop.Capability.QUERY)) {
      all.addAll(stop.ask(new Inspect.FileLexicals(packages)));
    }
    Set<Long> seen = new HashSet<>();
    Map<String, List<TreeRow>> byFile = new LinkedHashMap<>();
    for (FileLexical each : all) {
      Variable variable = each.variable();
      if (matches.test(variable.name()) && seen.add(variable.address())) {
        // It has no path: in the chosen frame, its name may mean another variable or none.
        byFile
            .computeIfAbsent(each.file(), file -> new ArrayList<>())
            .add(TreeRow.of(variable.name(), variable.value(), null));
      }
    }
    List<TreeRow> groups = new ArrayList<>();
    byFile.forEach(
        (file, rows) -> {
          SourceLine place = new SourceLine(file, 1);
          groups.add(
              TreeRow.group(
                      "Lexicals of "
                          + ShortPaths.foldersOf(file, byFile.keySet())
                          + place.baseName(),
                      later -> rows)
                  .linkedTo(place)
                  .opened(true));
        });
    return groups;
  }

  private static List<FileLexical> ofRunningFiles(ProgramState state) {
    List<FileLexical> found = new ArrayList<>();
    for (Frame frame : state.stack(0, DEEPEST).frames()) {
      if (frame.kind() == Frame.Kind.MAIN || frame.kind() == Frame.Kind.REQUIRE) {
        state.lexicals(frame.index()).stream()
            .filter(variable -> variable.scope() != Variable.Scope.OUR)
            .forEach(variable -> found.add(new FileLexical(frame.location().file(), variable)));
      }
    }
    return found;
  }
}
