package nacre.core.preferences;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;
import org.jspecify.annotations.Nullable;

/**
 * What is kept for one program.
 *
 * @param run none until the user has chosen some
 * @param history the lines typed in the console, oldest first
 */
public record ProgramProfile(
    @Nullable RunSettings run,
    List<SavedBreakpoint> breakpoints,
    List<SavedWatch> watches,
    List<String> history) {
  /** A program that has not been seen before stops at an exception that it does not expect. */
  public static final ProgramProfile DEFAULT = catching(Site.Kind.UNCAUGHT, Site.Kind.ESCAPE);

  /** A test also stops where it fails. */
  public static final ProgramProfile DEFAULT_FOR_TESTS =
      catching(Site.Kind.UNCAUGHT, Site.Kind.ESCAPE, Site.Kind.FAIL);

  /** An expression on show, and whether a change in it stops the program. */
  public record SavedWatch(String perl, boolean stops) {
    public SavedWatch {
      Objects.requireNonNull(perl);
    }
  }

  /** What a file leaves out is empty. */
  public ProgramProfile {
    breakpoints = breakpoints == null ? List.of() : List.copyOf(breakpoints);
    watches = watches == null ? List.of() : List.copyOf(watches);
    history = history == null ? List.of() : List.copyOf(history);
  }

  public ProgramProfile withRun(RunSettings other) {
    return new ProgramProfile(other, breakpoints, watches, history);
  }

  public ProgramProfile withBreakpoints(List<SavedBreakpoint> others) {
    return new ProgramProfile(run, others, watches, history);
  }

  public ProgramProfile withWatches(List<SavedWatch> others) {
    return new ProgramProfile(run, breakpoints, others, history);
  }

  public ProgramProfile withHistory(List<String> lines) {
    return new ProgramProfile(run, breakpoints, watches, lines);
  }

  /** A folder stands for the commands that are run in it, which may well run tests. */
  static ProgramProfile defaultFor(Path program) {
    return program.toString().endsWith(".t") || Files.isDirectory(program)
        ? DEFAULT_FOR_TESTS
        : DEFAULT;
  }

  private static ProgramProfile catching(Site.Kind... kinds) {
    return new ProgramProfile(
        null,
        Stream.of(kinds)
            .map(kind -> SavedBreakpoint.of(BreakpointRule.at(Site.of(kind, "")), null))
            .toList(),
        List.of(),
        List.of());
  }
}
