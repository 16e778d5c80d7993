package nacre.gui.source;

import nacre.core.presentation.ExceptionText;
import nacre.core.presentation.FailureText;
import nacre.core.state.ProgramState;
import nacre.core.summary.Previews;
import nacre.core.value.PerlText;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;

/** What is written beside the line at a stop for an exception, a warning or a failing test. */
final class ExceptionLabel {
  private static final int LONGEST = 500;

  private ExceptionLabel() {}

  /** Empty at any other stop. */
  static String describe(ProgramState state, Previews previews, StopInfo stop) {
    if (stop.failure() != null) {
      return PerlText.oneLine(FailureText.brief(stop.failure(), previews::of), LONGEST);
    }
    Value thrown = stop.thrown();
    return thrown == null
        ? ""
        : ExceptionText.heading(stop)
            + PerlText.oneLine(
                ExceptionText.messageWithin(state, thrown, previews::of).strip(), LONGEST);
  }
}
