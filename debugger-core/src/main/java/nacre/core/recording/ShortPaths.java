package nacre.core.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes the folders out of the names of a recording's source files, wherever they stand: in frames,
 * messages, strings and the names of anonymous subs. Only the source's text is left alone.
 */
public final class ShortPaths {
  private static final Pattern IN_MESSAGE = Pattern.compile(" at (/\\S+) line \\d");
  private static final Pattern ORIGIN =
      Pattern.compile("(?:.*\\(eval \\d+\\)\\[|.*\\(defined at )(.+?)(?::\\d+]| line \\d)");
  private static final Pattern AFTER_SEPARATOR = Pattern.compile("(?<=[/\\\\])");
  private static final Pattern NEAR = Pattern.compile("(?:\\./|lib/|t/)?[^/\\\\]*");

  private final Map<String, String> names = new HashMap<>();
  private final Pattern anyPath;

  private ShortPaths(Set<String> files) {
    for (String file : files) {
      if (!NEAR.matcher(file).matches()) {
        String name = shortest(file, files);
        names.put(file, name);
        names.put(asBytes(file), asBytes(name));
      }
    }
    anyPath =
        Pattern.compile(
            names.keySet().stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|", "(?<![\\w/.])(?:", ")")));
  }

  /** A copy in which each file has the shortest end of its path that tells it from the others. */
  public static Recording of(Recording recording) {
    int size = recording.size();
    Set<String> files = new HashSet<>(Set.of(recording.program()));
    for (int index = 0; index < size; index++) {
      filesOf(recording.moment(index).step()).map(ShortPaths::pathIn).forEach(files::add);
    }
    ShortPaths paths = new ShortPaths(files);
    if (paths.names.isEmpty()) {
      return recording;
    }
    Recording copy = new Recording(paths.shortened(recording.program()));
    for (int index = 0; index < size; index++) {
      JsonElement step = RecordingFormat.GSON.toJsonTree(recording.moment(index).step());
      copy.append(RecordingFormat.GSON.fromJson(paths.shortened(step), Step.class));
    }
    copy.classes.putAll(recording.classes);
    if (recording.isCutShort()) {
      copy.markCutShort();
    }
    return copy;
  }

  private static Stream<String> filesOf(Step step) {
    return Stream.of(
            step.sources().stream().map(Step.Text::file),
            step.frames().stream()
                .flatMap(frame -> Stream.ofNullable(frame.call()))
                .map(call -> call.location().file()),
            step.values().stream()
                .flatMap(change -> Stream.ofNullable(change.is()))
                .flatMap(referent -> Stream.ofNullable(referent.place()))
                .map(place -> place.replaceFirst(":[\\d-]+$", "")),
            Stream.ofNullable(step.errors())
                .flatMap(errors -> IN_MESSAGE.matcher(errors).results())
                .map(found -> found.group(1)))
        .flatMap(each -> each);
  }

  /** Code that was compiled from a string is named after the place that made it. */
  private static String pathIn(String file) {
    Matcher origin = ORIGIN.matcher(file);
    return origin.lookingAt() ? origin.group(1) : file;
  }

  private static String shortest(String file, Set<String> files) {
    List<String> parts = List.of(AFTER_SEPARATOR.split(file));
    for (int from = parts.size() - 1; from > 0; from--) {
      String end = String.join("", parts.subList(from, parts.size()));
      if (files.stream().noneMatch(other -> !other.equals(file) && endsIn(other, end))) {
        return end;
      }
    }
    return file;
  }

  private static boolean endsIn(String file, String end) {
    return file.equals(end) || file.endsWith("/" + end) || file.endsWith("\\" + end);
  }

  /** As a Perl string holds a name that is not ASCII. */
  private static String asBytes(String name) {
    return new String(name.getBytes(UTF_8), ISO_8859_1);
  }

  private JsonElement shortened(JsonElement element) {
    if (element instanceof JsonArray array) {
      array.asList().replaceAll(this::shortened);
    } else if (element instanceof JsonObject object) {
      object.asMap().replaceAll((name, value) -> name.equals("lines") ? value : shortened(value));
    } else if (element instanceof JsonPrimitive plain && plain.isString()) {
      return new JsonPrimitive(shortened(plain.getAsString()));
    }
    return element;
  }

  private String shortened(String text) {
    return text.indexOf('/') < 0 && text.indexOf('\\') < 0
        ? text
        : anyPath
            .matcher(text)
            .replaceAll(path -> Matcher.quoteReplacement(requireNonNull(names.get(path.group()))));
  }
}
