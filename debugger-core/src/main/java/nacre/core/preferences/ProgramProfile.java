package nacre.core.preferences;

import java.util.List;
import java.util.Objects;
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
  /** A program that has not been seen before stops where an exception would end it. */
  public static final ProgramProfile DEFAULT =
      new ProgramProfile(
          null,
          List.of(SavedBreakpoint.of(BreakpointRule.at(Site.of(Site.Kind.UNCAUGHT, "")), null)),
          List.of(),
          List.of());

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
}
