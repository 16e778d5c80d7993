package nacre.gui.breakpoint;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.files.LineMap;
import nacre.core.launch.ProgramFile;
import nacre.core.preferences.SavedBreakpoint;
import nacre.core.reload.ReloadReport;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.gui.file.TextFile;
import nacre.gui.program.PreferenceStore;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a program's breakpoints from one Nacre to the next, and on their lines when a file is
 * edited, here or elsewhere. They move only when perl is next to read the file, or it is reloaded.
 */
public final class BreakpointPersistence {
  private final PreferenceStore preferences;

  /** For each file, the text that its breakpoints' line numbers refer to. */
  private final Map<Path, List<String>> numbered = new ConcurrentHashMap<>();

  private volatile @Nullable Session restored;
  private List<BreakpointRule> saved = List.of();

  public BreakpointPersistence(Workbench bench) {
    preferences = bench.preferences();
    bench.runner().preparations().listen(this::prepare);
    bench
        .runner()
        .reloads()
        .listen(
            report -> {
              report.files().forEach(this::noteReloaded);
              bench.host().session().get().ifPresent(this::save);
            });
    bench
        .host()
        .events()
        .listen(
            event -> {
              if (event instanceof SessionEvent.BreakpointsChanged) {
                bench.host().session().get().ifPresent(this::saveIfChanged);
              }
            });
  }

  /**
   * Takes note of a file that has just been read. Call it off the UI thread.
   *
   * @param compiled the text that this run has of it; none if it is not loaded
   */
  public void seen(Session session, TextFile file, @Nullable List<String> compiled) {
    if (session.equals(restored)) {
      if (compiled == null) {
        renumber(session, file);
      } else {
        numbered.putIfAbsent(file.path(), compiled);
      }
      save(session);
    }
  }

  /** The reload has moved the breakpoints itself. */
  private void noteReloaded(ReloadReport.File file) {
    numbered.put(file.path(), file.lines());
  }

  private void prepare(Session session) {
    if (session.equals(restored)) {
      Set<Path> files =
          rules(session).stream()
              .flatMap(rule -> pathOf(session, rule).stream())
              .collect(Collectors.toSet());
      numbered.keySet().retainAll(files);
      files.forEach(path -> TextFile.find(path).ifPresent(file -> renumber(session, file)));
      return;
    }
    numbered.clear();
    for (SavedBreakpoint kept : preferences.profile(session.origin()).breakpoints()) {
      BreakpointRule rule = kept.rule();
      Optional<TextFile> file = pathOf(session, rule).flatMap(TextFile::find);
      file.ifPresent(found -> numbered.put(found.path(), found.lines()));
      session.breakpoints().add(file.map(found -> moved(rule, lineOf(kept, found))).orElse(rule));
    }
    restored = session;
  }

  private synchronized void renumber(Session session, TextFile file) {
    List<String> before = numbered.put(file.path(), file.lines());
    if (before == null || !isCountedPlainly(session, file)) {
      return;
    }
    LineMap map = LineMap.between(before, file.lines());
    for (Breakpoint each : session.breakpoints().all()) {
      int line = each.rule().site().line();
      if (map.after(line) != line
          && pathOf(session, each.rule()).equals(Optional.of(file.path()))) {
        session.breakpoints().change(each.id(), moved(each.rule(), map.after(line)));
      }
    }
  }

  private void saveIfChanged(Session session) {
    List<BreakpointRule> now = rules(session);
    if (!now.equals(saved)) {
      saved = now;
      save(session);
    }
  }

  private void save(Session session) {
    preferences.updateProfile(
        session.origin(),
        profile -> session.equals(restored) ? profile.withBreakpoints(stored(session)) : profile);
  }

  /** As they would be if the program were started now. */
  private synchronized List<SavedBreakpoint> stored(Session session) {
    Map<Path, Optional<TextFile>> files = new HashMap<>();
    List<SavedBreakpoint> stored = new ArrayList<>();
    for (BreakpointRule rule : rules(session)) {
      Site site = rule.site();
      TextFile file =
          pathOf(session, rule)
              .flatMap(path -> files.computeIfAbsent(path, TextFile::find))
              .orElse(null);
      if (file != null && isCountedPlainly(session, file)) {
        List<String> before = numbered.computeIfAbsent(file.path(), path -> file.lines());
        int line = LineMap.between(before, file.lines()).after(site.line());
        String text =
            line > 0 && line <= file.lines().size() ? file.lines().get(line - 1).strip() : null;
        stored.add(SavedBreakpoint.of(rule.movedTo(Site.line(file.path().toString(), line)), text));
      } else if (site.kind() != Site.Kind.CODE
          && site.kind() != Site.Kind.DESTROY
          && !site.name().startsWith("(eval ")) {
        stored.add(SavedBreakpoint.of(rule, null));
      }
    }
    return stored;
  }

  /** The nearest line that says what the breakpoint's line said. */
  private static int lineOf(SavedBreakpoint kept, TextFile file) {
    return IntStream.rangeClosed(1, file.lines().size())
        .filter(line -> file.lines().get(line - 1).strip().equals(kept.text()))
        .boxed()
        .min(Comparator.comparingInt(line -> Math.abs(line - kept.line())))
        .orElse(kept.line());
  }

  /** Whether perl's line numbers are the file's own, as they are not after #line or with -x. */
  private static boolean isCountedPlainly(Session session, TextFile file) {
    return !file.renumbersLines()
        && session
            .origin()
            .launch()
            .filter(launch -> ProgramFile.isEmbeddedIn(launch, file.path()))
            .isEmpty();
  }

  private static BreakpointRule moved(BreakpointRule rule, int line) {
    return rule.movedTo(Site.line(rule.site().name(), line));
  }

  private static List<BreakpointRule> rules(Session session) {
    return session.breakpoints().all().stream().map(Breakpoint::rule).toList();
  }

  private static Optional<Path> pathOf(Session session, BreakpointRule rule) {
    return rule.site().kind() == Site.Kind.LINE
        ? TextFile.locate(session.origin().directory(), rule.site().name())
        : Optional.empty();
  }
}
