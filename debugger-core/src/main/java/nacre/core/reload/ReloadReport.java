package nacre.core.reload;

import java.nio.file.Path;
import java.util.List;
import nacre.core.files.LineMap;
import nacre.protocol.data.SourceFile;
import nacre.protocol.message.Reload;

/**
 * What a reload has done, in sentences.
 *
 * @param problems why nothing was changed, if so
 * @param done one for each file
 * @param notes what has not taken effect, and why
 * @param running the calls that go on with an old body, innermost first
 */
public record ReloadReport(
    List<String> problems,
    List<String> done,
    List<String> notes,
    List<Reload.OldCall> running,
    List<File> files) {
  private static final int MOST_NAMED = 12;

  /** A file that the program now has the new text of. */
  public record File(SourceFile origin, List<String> lines, LineMap map) {
    public Path path() {
      return Path.of(String.valueOf(origin.path()));
    }
  }

  static ReloadReport refused(List<String> problems) {
    return new ReloadReport(problems, List.of(), List.of(), List.of(), List.of());
  }

  /** The frame to retry, so that none of the running calls is left. There must be one. */
  public int outermostFrame() {
    return running.get(running.size() - 1).frame();
  }

  /** What there is to say of the calls that are running. */
  public List<String> runningNotes() {
    return running.stream()
        .limit(MOST_NAMED)
        .map(
            call ->
                "The call of %s in frame %d goes on with its old source."
                    .formatted(call.label(), call.frame()))
        .toList();
  }

  static String list(List<String> items) {
    if (items.size() > MOST_NAMED) {
      return String.join(", ", items.subList(0, MOST_NAMED - 1))
          + " and "
          + (items.size() - MOST_NAMED + 1)
          + " more";
    }
    int last = items.size() - 1;
    return last == 0
        ? items.get(0)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }
}
