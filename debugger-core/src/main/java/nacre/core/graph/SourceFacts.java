package nacre.core.graph;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Frame;

/**
 * What the text of a file suggests drawing. It only ever chooses among things that perl has.
 *
 * @param names the words that follow a sigil or a package's name
 */
record SourceFacts(List<String> lines, Set<String> names, List<String> packages) {
  private static final SourceFacts NONE = new SourceFacts(List.of(), Set.of(), List.of());
  private static final Pattern NAME = Pattern.compile("[$@%]\\{?(?:\\w*+::)*+(\\w+)");
  private static final Pattern PACKAGE = Pattern.compile("\\bpackage\\s+([\\w:]+)\\s*[;{\\dv]");

  /** Reads each file once for as long as its text stays the same. */
  static final class Cache {
    private final Map<String, SourceFacts> files = new HashMap<>();

    SourceFacts of(ProgramState state, Frame frame) {
      if (frame.library()) {
        return NONE;
      }
      try {
        List<String> lines = state.source(frame.location().file()).lines();
        return files.compute(
            frame.location().file(),
            (file, known) -> known != null && known.lines.equals(lines) ? known : read(lines));
      } catch (DebugException noSource) {
        return NONE;
      }
    }
  }

  private static SourceFacts read(List<String> lines) {
    return new SourceFacts(
        lines,
        found(NAME, lines).collect(Collectors.toSet()),
        found(PACKAGE, lines).distinct().toList());
  }

  private static Stream<String> found(Pattern pattern, List<String> lines) {
    return lines.stream()
        .flatMap(line -> pattern.matcher(line).results())
        .map(match -> match.group(1));
  }

  /** The lines from one to another, counted from 1, as far as there are any. */
  String text(int first, int last) {
    int end = Math.max(0, Math.min(last, lines.size()));
    return String.join("\n", lines.subList(Math.min(Math.max(0, first - 1), end), end));
  }
}
