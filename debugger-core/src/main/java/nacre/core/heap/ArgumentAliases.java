package nacre.core.heap;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.recording.Timeline;
import nacre.core.session.Session;
import nacre.protocol.data.Frame;
import nacre.protocol.message.HeapQuery;

/** Says where a frame's arguments came from. */
public final class ArgumentAliases {
  private ArgumentAliases() {}

  /** For each argument, such as {@code invocant, alias of $dogs[0]}; empty for a mere value. */
  public static List<String> notes(Session session, Frame frame) {
    Map<Integer, String> aliases = new HashMap<>();
    for (HeapQuery.Alias alias :
        frame.arguments().isEmpty() ? List.<HeapQuery.Alias>of() : aliases(session, frame)) {
      RetainerPath retainerPath = RetainerPath.from(new HeapQuery.Root(alias.variable(), -1, true));
      for (HeapQuery.Edge step : alias.steps()) {
        retainerPath = retainerPath.then(step);
      }
      aliases.put(
          alias.index(),
          "alias of "
              + (retainerPath.isVariable()
                  ? retainerPath.term()
                  : "${" + retainerPath.term() + "}"));
    }
    return IntStream.range(0, frame.arguments().size())
        .mapToObj(
            i ->
                Stream.of(i == 0 && frame.method() ? "invocant" : null, aliases.get(i))
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining(", ")))
        .toList();
  }

  private static List<HeapQuery.Alias> aliases(Session session, Frame frame) {
    return Timeline.inPast(session).isPresent()
        ? List.of()
        : session.ask(new HeapQuery.Aliases(frame.index()));
  }
}
