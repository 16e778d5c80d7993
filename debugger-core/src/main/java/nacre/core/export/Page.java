package nacre.core.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.files.AtomicFile;
import nacre.core.files.FileProblem;
import nacre.core.files.FilesInUse;
import nacre.core.recording.Recording;
import nacre.core.recording.ShortPaths;
import nacre.protocol.data.DebugException;

/** Writes a recording as one HTML file that needs nothing else. */
public final class Page {
  private static final Pattern BLANK = Pattern.compile("\\{\\{(\\w+)}}");
  private static final List<String> SCRIPTS =
      List.of(
          "elements.js", "source.js", "graph.js", "values.js", "notes.js", "lesson.js", "page.js");

  private Page() {}

  /**
   * Writes the steps from {@code first} to {@code last}, counted from 0, as the notes' keys are. An
   * existing file is replaced only by a whole page, and only if it is HTML.
   */
  public static void write(
      Recording recording, int first, int last, Map<Integer, String> notes, Path file) {
    try {
      if (Files.isDirectory(file)) {
        throw refusal(file, "it is a folder");
      } else if (file.toFile().length() > 0 && !file.toString().matches("(?is).*\\.html?")) {
        throw refusal(file, "it exists, and its name does not end in .html");
      } else if (!Files.isDirectory(requireNonNull(file.toAbsolutePath().getParent()))) {
        throw refusal(file, "its folder does not exist");
      }
      FilesInUse.check(file, "the page", List.of());
      byte[] page = html(recording, first, last, notes).getBytes(UTF_8);
      if (Files.exists(file)) {
        AtomicFile.write(file, page);
      } else {
        // With the usual permissions, so that a web server can read it.
        Files.write(file, page);
      }
    } catch (IOException e) {
      throw refusal(file, FileProblem.of(e));
    }
  }

  private static String html(Recording recording, int first, int last, Map<Integer, String> notes)
      throws IOException {
    Map<String, Object> data = new PageData(ShortPaths.of(recording)).of(first, last);
    Map<Integer, String> shownNotes = new TreeMap<>(notes);
    shownNotes.keySet().removeIf(step -> step < first || step > last);
    String dataText = json(data);
    StringBuilder scripts = new StringBuilder();
    for (String name : SCRIPTS) {
      scripts.append(resource(name));
    }
    String script = scripts.toString();
    Map<String, String> filling =
        Map.of(
            "style",
            resource("page.css") + resource("graph.css"),
            "script",
            script,
            "hash",
            hash(script),
            "id",
            hash(dataText),
            "data",
            dataText,
            "notes",
            json(shownNotes));
    return BLANK
        .matcher(resource("page.html"))
        .replaceAll(blank -> Matcher.quoteReplacement(requireNonNull(filling.get(blank.group(1)))));
  }

  /** With no {@code <} in it, no value can end the element that holds it. */
  private static String json(Object value) {
    return new GsonBuilder().disableHtmlEscaping().create().toJson(value).replace("<", "\\u003c");
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }

  private static String hash(String text) {
    try {
      byte[] sum = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return Base64.getEncoder().encodeToString(sum);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private static DebugException refusal(Path file, String why) {
    return new DebugException(
        DebugException.Code.INVALID, "Cannot write the page " + file + ": " + why + ".");
  }
}
