package nacre.core.presentation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import nacre.protocol.data.LastingEffect;

/** The words for what going back does not undo. */
public final class RewindText {
  private static final int MOST_LINES = 12;

  private RewindText() {}

  /** A sentence for each. */
  public static List<String> of(List<LastingEffect> effects) {
    List<String> lines = new ArrayList<>();
    effects.stream()
        .sorted(Comparator.comparing(effect -> !effect.name().isEmpty()))
        .limit(MOST_LINES)
        .forEach(effect -> lines.add(of(effect)));
    if (effects.size() > MOST_LINES) {
      lines.add("The same goes for " + (effects.size() - MOST_LINES) + " more.");
    }
    return lines;
  }

  private static String of(LastingEffect effect) {
    String name = effect.name();
    return switch (effect.kind()) {
      case OUTPUT -> "Output since then is not undone, and may be written again.";
      case INPUT -> "What was read from standard input since then may not be read again.";
      case FILE -> "What was written to " + name + " since then is not undone.";
      case SOCKET -> "What a socket has sent or received since then is not undone.";
      case OPEN_SOCKET -> "A socket is open, and any use of it since then is not undone.";
      case NEW_SOCKET ->
          "A socket that was opened since then is closed, and its use is not undone.";
      case CLOSED -> "The program's " + name + " was closed since then, and stays closed.";
      case NEW_CHILD -> "What child processes have done since then is not undone.";
      case EARLIER_CHILD -> "The program can no longer wait for the child processes that it had.";
      case LOST_FILE -> name + " cannot be opened again, so its handle reads nothing.";
      case LOST_LOCK -> "The lock on " + name + " is lost, since another process has taken it.";
    };
  }
}
