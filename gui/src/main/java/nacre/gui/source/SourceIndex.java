package nacre.gui.source;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import nacre.core.files.FileNames;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.core.syntax.Outline;
import nacre.core.syntax.PerlLexer;
import nacre.gui.file.Project;
import nacre.gui.file.TextFile;
import nacre.gui.program.PreferenceStore;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.SubPlace;
import org.jspecify.annotations.Nullable;

/** The files and subs that there are to go to: those that perl has loaded, and the project's. */
final class SourceIndex {
  private static final int MOST_SCANNED = 500;

  private final Map<String, SourceFile> files = new LinkedHashMap<>();
  private final Map<String, SubPlace> subs = new LinkedHashMap<>();
  private final boolean cutShort;

  /** Reads perl and the disk, so it is made off the UI thread. */
  SourceIndex(Selection selection, Map<Path, Scan> scans) {
    List<SourceFile> loaded = List.of();
    try {
      if (selection.status() instanceof Status.Stopped) {
        loaded = selection.state().files();
        selection.state().subs().forEach(sub -> subs.put(sub.name(), sub));
      }
    } catch (DebugException movedOn) {
      subs.clear();
    }
    loaded.stream().filter(file -> !file.library() && file.path() != null).forEach(this::add);
    int scanned = 0;
    Project.PerlFiles project =
        PreferenceStore.programOf(selection.session().origin())
            .map(Project::rootOf)
            .map(Project::perlFiles)
            .orElse(new Project.PerlFiles(List.of(), false));
    cutShort = project.cutShort();
    for (Path path : project.paths()) {
      if (!files.containsKey(FileNames.plain(path.toString()))) {
        add(new SourceFile(path.toString(), path.toString(), false));
        if (scanned++ < MOST_SCANNED) {
          Scan scan =
              scans.compute(
                  path, (key, old) -> old != null && old.file().isCurrent() ? old : Scan.of(path));
          if (scan != null) {
            scan.subs().forEach(sub -> subs.putIfAbsent(sub.name() + "\0" + path, sub));
          }
        }
      }
    }
    loaded.forEach(this::add);
  }

  /** The subs that a file on disk defines. */
  record Scan(TextFile file, List<SubPlace> subs) {
    static @Nullable Scan of(Path path) {
      return TextFile.find(path).map(file -> new Scan(file, subsOf(file))).orElse(null);
    }

    private static List<SubPlace> subsOf(TextFile file) {
      String text = String.join("\n", file.lines());
      List<SubPlace> places = new ArrayList<>();
      int line = 1;
      int at = 0;
      for (Outline.Sub sub : new Outline(text, PerlLexer.tokens(text)).subs()) {
        for (; at < sub.offset(); at++) {
          line += text.charAt(at) == '\n' ? 1 : 0;
        }
        places.add(
            new SubPlace(
                sub.packageName() + "::" + sub.name(), file.path().toString(), line, line));
      }
      return places;
    }
  }

  /** The user's own first. */
  List<SourceFile> files() {
    return List.copyOf(files.values());
  }

  /** The user's own first. */
  List<SubPlace> subs() {
    Set<String> libraries =
        files.values().stream()
            .filter(SourceFile::library)
            .map(SourceFile::file)
            .collect(Collectors.toSet());
    return subs.values().stream()
        .filter(sub -> !sub.name().contains("__ANON__") && !sub.name().endsWith("::BEGIN"))
        .sorted(Comparator.comparing(sub -> libraries.contains(sub.file())))
        .toList();
  }

  /** Whether a file, given by its real path, is loaded or the project's. */
  boolean has(Path file) {
    return files.containsKey(FileNames.plain(file.toString()));
  }

  /** The loaded file, or the project's, that has a real path. */
  Optional<SourceFile> at(Path file) {
    return Optional.ofNullable(files.get(FileNames.plain(file.toString())));
  }

  /** Whether the project has more files than were listed. */
  boolean isCutShort() {
    return cutShort;
  }

  /** Adds files that perl can no longer be asked about. */
  SourceIndex with(List<SourceFile> earlier) {
    earlier.forEach(this::add);
    return this;
  }

  private void add(SourceFile file) {
    files.putIfAbsent(FileNames.plain(Objects.requireNonNullElse(file.path(), file.file())), file);
  }
}
