package nacre.core.recording;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import nacre.protocol.data.CodeTree;

/**
 * The texts of a recording's files. One that is told again as perl reads on is the same text. Any
 * other has come from a reload, and holds from its step on.
 */
final class SourceHistory {
  private record Version(int from, Step.Text text, List<CodeTree> code) {}

  private final Map<String, List<Version>> byFile = new TreeMap<>();

  void add(int step, Step.Text text) {
    List<Version> versions = byFile.computeIfAbsent(text.file(), unused -> new ArrayList<>());
    Version last = versions.isEmpty() ? null : versions.get(versions.size() - 1);
    if (last == null || !continues(last.text.lines(), text.lines())) {
      versions.add(new Version(step, text, text.code()));
    } else {
      versions.set(
          versions.size() - 1,
          new Version(last.from, text, text.code().isEmpty() ? last.code : text.code()));
    }
  }

  Optional<Step.Text> text(String file, int step) {
    return version(file, step).map(Version::text);
  }

  List<CodeTree> code(String file, int step) {
    return version(file, step).map(Version::code).orElse(List.of());
  }

  List<Step.Text> texts(int step) {
    return byFile.keySet().stream().flatMap(file -> text(file, step).stream()).toList();
  }

  /** The first step after one at which a file has another text, if it ever has. */
  OptionalInt nextChange(String file, int step) {
    return byFile.getOrDefault(file, List.of()).stream()
        .skip(1)
        .mapToInt(Version::from)
        .filter(from -> from > step)
        .findFirst();
  }

  private Optional<Version> version(String file, int step) {
    return byFile.getOrDefault(file, List.of()).stream()
        .reduce((earlier, later) -> later.from <= step ? later : earlier);
  }

  private static boolean continues(List<String> old, List<String> now) {
    return now.size() >= old.size() && now.subList(0, old.size()).equals(old);
  }
}
