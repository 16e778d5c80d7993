package nacre.core.command;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.files.LineMap;
import nacre.core.files.SourceText;
import nacre.core.launch.ProgramFile;
import nacre.core.reload.ReloadReport;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Placement;
import nacre.protocol.data.Site;
import nacre.protocol.data.Source;

/**
 * Keeps the breakpoints and actions that commands have set on their lines, however their files are
 * changed. They move only when perl is about to read the files again, or a file is reloaded.
 */
public final class BreakpointLines {
  /** The text that a breakpoint's line number refers to. */
  private record Text(Path file, List<String> lines) {}

  /** By breakpoint; empty while its file is not known. */
  private final Map<Integer, Optional<Text>> texts = new ConcurrentHashMap<>();

  /** Takes on a breakpoint that has just been set. */
  public void add(CommandContext context, Breakpoint breakpoint) {
    if (context.session().origin().launch().isPresent() && !isFrontEnds(context, breakpoint)) {
      texts.put(breakpoint.id(), textOf(context, breakpoint));
    }
  }

  /** At a stop, looks for the files that were not known before. */
  public void noteTexts(CommandContext context) {
    if (texts.containsValue(Optional.<Text>empty())) {
      for (Breakpoint breakpoint : followed(context)) {
        if (!breakpoint.isPending() && Optional.empty().equals(texts.get(breakpoint.id()))) {
          texts.put(breakpoint.id(), textOf(context, breakpoint));
        }
      }
    }
  }

  /**
   * Moves each to where its line is now, and says so. If any has to move, it ends the run first.
   */
  public void follow(CommandContext context) {
    Map<Path, Optional<List<String>>> files = new HashMap<>();
    Map<Text, LineMap> maps = new HashMap<>();
    List<Runnable> moves = new ArrayList<>();
    for (Breakpoint breakpoint : followed(context)) {
      Site site = lineOf(breakpoint).orElse(null);
      Text text = texts.getOrDefault(breakpoint.id(), Optional.empty()).orElse(null);
      if (site != null && text != null) {
        files
            .computeIfAbsent(text.file, file -> onDisk(context, file))
            .ifPresent(
                now -> {
                  LineMap map = maps.computeIfAbsent(text, old -> LineMap.between(old.lines, now));
                  texts.put(breakpoint.id(), Optional.of(new Text(text.file, now)));
                  if (site.line() <= text.lines.size()
                      && (map.after(site.line()) != site.line() || !map.keeps(site.line()))) {
                    moves.add(() -> move(context, breakpoint, site, map));
                  }
                });
      }
    }
    if (!moves.isEmpty()) {
      context.selection().terminate();
      moves.forEach(Runnable::run);
    }
  }

  /** Moves all that are on the lines of a reloaded file, and has them placed in its new code. */
  public void followReload(CommandContext context, ReloadReport.File file) {
    Path path = file.path();
    for (Breakpoint breakpoint : context.session().breakpoints().all()) {
      Site site = breakpoint.rule().site();
      String placed = breakpoint.placement().file();
      if (site.kind() != Site.Kind.LINE
          || !(file.origin().file().equals(placed == null ? site.name() : placed)
              || path.toString().equals(site.name()))) {
        continue;
      }
      texts.computeIfPresent(
          breakpoint.id(), (id, old) -> Optional.of(new Text(path, file.lines())));
      if (context.frontEnd().countsOnDisk(breakpoint, path)
          || (file.map().after(site.line()) == site.line() && file.map().keeps(site.line()))) {
        context.session().breakpoints().change(breakpoint.id(), breakpoint.rule());
      } else {
        move(context, breakpoint, site, file.map());
      }
    }
  }

  private static void move(CommandContext context, Breakpoint breakpoint, Site site, LineMap map) {
    int line = map.after(site.line());
    context
        .session()
        .breakpoints()
        .change(breakpoint.id(), breakpoint.rule().movedTo(Site.line(site.name(), line)));
    context.note(
        (breakpoint.rule().action() == null ? "The breakpoint at " : "The action at ")
            + site.name()
            + ":"
            + site.line()
            + (map.keeps(site.line())
                ? " follows its line to "
                : " has lost its line, and is now at ")
            + line
            + ".");
  }

  private List<Breakpoint> followed(CommandContext context) {
    List<Breakpoint> all = context.session().breakpoints().all();
    texts.keySet().retainAll(all.stream().map(Breakpoint::id).collect(Collectors.toSet()));
    return all.stream().filter(each -> texts.containsKey(each.id())).toList();
  }

  private static boolean isFrontEnds(CommandContext context, Breakpoint breakpoint) {
    if (!context.frontEnd().followsEdits()) {
      return false;
    }
    Site site = breakpoint.rule().site();
    return site.kind() != Site.Kind.LINE
        || new File(site.name()).isAbsolute()
        || new File(context.session().origin().directory().toFile(), site.name()).isFile();
  }

  /** One on a code reference is known by its line in the next run. */
  private static Optional<Site> lineOf(Breakpoint breakpoint) {
    Site site = breakpoint.rule().site();
    Placement placement = breakpoint.placement();
    return site.kind() == Site.Kind.CODE
        ? Optional.ofNullable(placement.file()).map(file -> Site.line(file, placement.line()))
        : Optional.of(site).filter(asked -> asked.kind() == Site.Kind.LINE);
  }

  /** What perl has compiled, which is what listings show, or else what it would read now. */
  private static Optional<Text> textOf(CommandContext context, Breakpoint breakpoint) {
    return lineOf(breakpoint)
        .flatMap(
            site -> {
              try {
                Source source =
                    context
                        .state()
                        .source(
                            Objects.requireNonNullElse(breakpoint.placement().file(), site.name()));
                return Optional.ofNullable(source.origin().path())
                    .map(path -> new Text(context.path(path), source.lines()));
              } catch (DebugException notLoaded) {
                return unloaded(context, site.name());
              }
            });
  }

  private static Optional<Text> unloaded(CommandContext context, String name) {
    try {
      Path file = context.path(name);
      return onDisk(context, file).map(lines -> new Text(file, lines));
    } catch (DebugException noFilesName) {
      return Optional.empty();
    }
  }

  private static Optional<List<String>> onDisk(CommandContext context, Path file) {
    boolean isEmbedded =
        context
            .session()
            .origin()
            .launch()
            .filter(launch -> ProgramFile.isEmbeddedIn(launch, file))
            .isPresent();
    return SourceText.read(file)
        .filter(lines -> !SourceText.renumbers(lines))
        .map(
            lines ->
                lines.stream()
                    .dropWhile(line -> isEmbedded && !ProgramFile.beginsProgram(line))
                    .toList());
  }
}
