package nacre.gui.value;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.gui.pane.SourceLine;
import nacre.protocol.message.HeapQuery;

/** The package variables that a {@code local} has changed at a stop. */
public record Localised(List<HeapQuery.Local> all) {
  private static final Pattern PACKAGE_VARIABLE =
      Pattern.compile("(?U)[$@%](?:\\w*::[\\w:]+|\\W|_|\\^\\w)");

  /**
   * Such as "local at a.pl:7". It asks perl once for each stop, and only for a package variable.
   *
   * @param variable with its package, unless it is punctuation
   */
  public static Optional<String> note(Selection selection, String variable) {
    if (!PACKAGE_VARIABLE.matcher(variable).matches()
        || !(selection.status() instanceof Status.Stopped stopped)
        || !stopped.stop().can(Stop.Capability.QUERY)) {
      return Optional.empty();
    }
    Stop stop = stopped.stop();
    return stop
        .attachments()
        .get(Localised.class, () -> new Localised(stop.ask(new HeapQuery.Locals())))
        .all
        .stream()
        .filter(local -> local.name().equals(variable))
        .findFirst()
        .map(local -> "local at " + new SourceLine(local.file(), local.line()).brief());
  }
}
