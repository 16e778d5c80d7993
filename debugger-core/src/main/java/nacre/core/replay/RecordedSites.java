package nacre.core.replay;

import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Site;
import nacre.protocol.data.Source;

/** Finds the statement of a recording that a site stands for. */
final class RecordedSites {
  private RecordedSites() {}

  /** A line, with its file as perl names it. It fails if the recording has no such statement. */
  static Site statementFor(ProgramState state, Site site) {
    Site line =
        switch (site.kind()) {
          case LINE -> site;
          case SUB ->
              state.subs().stream()
                  .filter(sub -> sub.name().equals(site.name()))
                  .map(sub -> Site.line(sub.file(), sub.first()))
                  .findFirst()
                  .orElseThrow(() -> missing("The recording has no sub " + site.name() + "."));
          default -> throw RecordedStop.needsProgram(false);
        };
    Source source = state.source(line.name());
    return source
        .statementFrom(line.line())
        .map(number -> Site.line(source.origin().file(), number))
        .orElseThrow(() -> missing("There is no statement on or after line " + line.line() + "."));
  }

  private static DebugException missing(String message) {
    return new DebugException(DebugException.Code.NOT_FOUND, message);
  }
}
