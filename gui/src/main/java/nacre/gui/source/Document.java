package nacre.gui.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import nacre.core.value.PerlText;
import nacre.gui.file.TextFile;
import nacre.gui.pane.SourceLine;
import nacre.protocol.data.Source;
import org.jspecify.annotations.Nullable;

/**
 * A file or an eval, as perl compiled it and as the disk has it.
 *
 * @param key its real path, or perl's name for it when it has none
 * @param compiled none until this run has loaded it
 * @param disk none for an eval, or a file that cannot be read
 * @param base the text that perl's line numbers refer to
 * @param installed whether it was opened from {@code @INC}, outside the project
 */
record Document(
    String key,
    @Nullable Source compiled,
    @Nullable TextFile disk,
    Relation relation,
    LexedText base,
    boolean installed) {
  private static final Pattern END = Pattern.compile("\\b__(?:END|DATA)__\\b");

  /** How the compiled text stands to the file. */
  enum Relation {
    SAME,
    DIFFERS,
    /** Its {@code #line} directives give perl other line numbers than the file's. */
    RENUMBERED,
    NO_FILE
  }

  /**
   * @param began when the run began
   * @param earlier a document whose listing may serve again
   */
  static Document of(
      String key,
      @Nullable Source compiled,
      @Nullable TextFile disk,
      Instant began,
      @Nullable Document earlier,
      boolean installed) {
    List<String> perls = compiled == null ? List.of() : shown(compiled.lines());
    Relation relation = disk == null ? Relation.NO_FILE : relate(perls, disk, began);
    List<String> lines = disk != null && relation == Relation.SAME ? disk.lines() : perls;
    boolean same = earlier != null && earlier.base.lines().equals(lines);
    return new Document(
        key,
        compiled,
        disk,
        relation,
        earlier != null && same ? earlier.base : new LexedText(lines),
        installed);
  }

  /** What to call it when asking perl about it. */
  String name() {
    return compiled == null ? key : compiled.origin().file();
  }

  String title() {
    return PerlText.printable(new SourceLine(name(), 0).baseName());
  }

  boolean isBreakable(int line) {
    return compiled != null && compiled.isBreakable(line);
  }

  boolean isLibrary() {
    return compiled == null ? installed : compiled.origin().library();
  }

  /** Whether a name that perl or the user gave means this file. */
  boolean isCalled(String file, Path directory) {
    if (file.equals(name()) || file.equals(key)) {
      return true;
    }
    try {
      return disk != null
          && (disk.path().equals(directory.resolve(file).normalize())
              || (compiled == null && disk.path().endsWith(file)));
    } catch (InvalidPathException e) {
      return false;
    }
  }

  private static List<String> shown(List<String> lines) {
    List<String> shown = new ArrayList<>(lines.stream().map(TextFile::shown).toList());
    if (!shown.isEmpty() && shown.get(0).startsWith("\uFEFF")) {
      shown.set(0, shown.get(0).substring(1));
    }
    return shown;
  }

  /** Perl keeps only what it has read: nothing after __END__, and less while it is compiling. */
  private static Relation relate(List<String> compiled, TextFile disk, Instant began) {
    List<String> file = disk.lines();
    boolean touched = disk.wasModifiedAfter(began);
    if (!compiled.isEmpty() && disk.renumbersLines() && !isStartOf(compiled, file)) {
      return touched ? Relation.DIFFERS : Relation.RENUMBERED;
    }
    if (!isStartOf(compiled, file)) {
      return Relation.DIFFERS;
    }
    boolean whole =
        compiled.isEmpty()
            || END.matcher(compiled.get(compiled.size() - 1)).find()
            || file.stream().skip(compiled.size()).allMatch(String::isBlank);
    return whole || !touched ? Relation.SAME : Relation.DIFFERS;
  }

  private static boolean isStartOf(List<String> compiled, List<String> file) {
    if (compiled.size() > file.size()) {
      return false;
    }
    for (int i = 0; i < compiled.size(); i++) {
      if (!compiled.get(i).equals(file.get(i)) && !sameBytes(compiled.get(i), file.get(i))) {
        return false;
      }
    }
    return true;
  }

  /** In a file that mixes encodings, a line can be read as UTF-8 here and as Latin-1 there. */
  private static boolean sameBytes(String one, String other) {
    return new String(one.getBytes(UTF_8), ISO_8859_1).equals(other)
        || new String(other.getBytes(UTF_8), ISO_8859_1).equals(one);
  }
}
