package nacre.gui.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.selection.Selection;
import nacre.gui.file.TextFile;
import nacre.gui.pane.SourceLine;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.SourceFile;

/** Searches the project's files and the loaded ones. It works off the UI thread. */
final class FileSearch {
  static final int MOST_MATCHES = 500;
  private static final long MOST_CACHED_BYTES = 64 << 20;

  private final Selection selection;
  private final List<SourceFile> files;
  private final Map<String, List<String>> open;
  private final TextCache texts = new TextCache(MOST_CACHED_BYTES);
  private final boolean cutShort;

  /** The first match on a line, from one column of its text to another. */
  record Match(SourceLine place, String text, int start, int end, boolean library) {}

  /**
   * @param open the text of each open tab by its document's key, which is searched in place of the
   *     file
   */
  FileSearch(Selection selection, SourceIndex index, Map<String, List<String>> open) {
    this.selection = selection;
    this.open = Map.copyOf(open);
    this.cutShort = index.isCutShort();
    this.files = index.files().stream().filter(file -> !isGenerated(file)).toList();
  }

  /** Whether the project has more files than are searched. */
  boolean isCutShort() {
    return cutShort;
  }

  /** The user's own files come first. It ends early at one more than the most, or when unwanted. */
  List<Match> find(Pattern pattern, BooleanSupplier wanted) {
    List<Match> matches = new ArrayList<>();
    Matcher matcher = pattern.matcher("");
    for (SourceFile file : files) {
      if (matches.size() > MOST_MATCHES || !wanted.getAsBoolean()) {
        break;
      }
      String key = Objects.requireNonNullElse(file.path(), file.file());
      List<String> lines =
          Objects.requireNonNullElseGet(open.get(key), () -> texts.get(key, () -> read(file)));
      for (int i = 0; i < lines.size() && matches.size() <= MOST_MATCHES; i++) {
        if (matcher.reset(lines.get(i)).find()) {
          matches.add(
              new Match(
                  new SourceLine(key, i + 1),
                  lines.get(i),
                  matcher.start(),
                  matcher.end(),
                  file.library()));
        }
      }
    }
    return matches;
  }

  /**
   * Class builders make evals by the thousand, under any name, and perl is slow to give each. Only
   * in a recording or a snapshot has a real file no path.
   */
  private boolean isGenerated(SourceFile file) {
    boolean isFileless =
        file.path() == null
            && !file.file().equals("-e")
            && !selection.isPast()
            && !selection.session().origin().isFile();
    return isFileless || file.file().startsWith("(eval ") || file.file().contains("(defined at ");
  }

  /** Perl's copy serves for a file that is not on this machine. */
  private List<String> read(SourceFile file) {
    return Optional.ofNullable(file.path())
        .flatMap(path -> TextFile.locate(selection.session().origin().directory(), path))
        .flatMap(TextFile::find)
        .map(TextFile::lines)
        .orElseGet(() -> compiled(file));
  }

  private List<String> compiled(SourceFile file) {
    try {
      return selection.state().source(file.file()).lines().stream().map(TextFile::shown).toList();
    } catch (DebugException unavailable) {
      return List.of();
    }
  }
}
