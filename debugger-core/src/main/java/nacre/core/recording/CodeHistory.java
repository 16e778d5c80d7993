package nacre.core.recording;

import static java.util.stream.Collectors.toMap;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import nacre.core.code.ProgramCode;
import nacre.core.code.Statement;

/** The statement of each step, in the text that its file had then. It is for one thread. */
public final class CodeHistory {
  /** A file's text, named by the last step that has it. */
  private record Text(String file, int lastStep) {}

  private final Recording recording;
  private final int size;
  private final Map<Text, Map<Integer, Statement>> byNumber = new HashMap<>();

  public CodeHistory(Recording recording) {
    this.recording = recording;
    size = recording.size();
  }

  /** None in a library, or in the braces of a dereference, which the tree does not keep. */
  public Optional<Statement> statement(int step) {
    return recording
        .state(step)
        .location()
        .map(at -> new Text(at.file(), recording.nextReload(at.file(), step).orElse(size) - 1))
        .map(text -> byNumber.computeIfAbsent(text, this::read).get(recording.statement(step)));
  }

  private Map<Integer, Statement> read(Text text) {
    return new ProgramCode(recording.state(text.lastStep))
        .in(text.file).stream()
            .collect(toMap(each -> each.expr().slot(), each -> each, (one, other) -> one));
  }
}
