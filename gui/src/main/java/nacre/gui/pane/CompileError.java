package nacre.gui.pane;

import java.util.List;
import nacre.protocol.data.StopInfo;

/** One of perl's messages about source that did not compile, and the line that it names. */
public record CompileError(SourceLine place, String message) {
  /** The lines of some text that name a place. */
  public static List<CompileError> in(String text) {
    return text.lines()
        .flatMap(
            line ->
                SourceLink.in(line).stream()
                    .limit(1)
                    .map(link -> new CompileError(link.place(), line)))
        .toList();
  }

  /** What is wrong with a module, at a stop for the exception that says it did not compile. */
  public static List<CompileError> at(StopInfo stop) {
    String text = stop.thrown() == null ? "" : stop.thrown().text();
    boolean uncompiled =
        text.contains("\nCompilation failed in require at ")
            || text.contains("\nBEGIN not safe after errors");
    return uncompiled ? in(text) : List.of();
  }
}
