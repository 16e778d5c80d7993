package nacre.core.files;

import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.system.Windows;
import nacre.protocol.data.SourceFile;

/**
 * Which of perl's files a typed name means, without the disk. A recording may come from another
 * system, so either slash will do everywhere.
 */
public final class FileNames {
  private static final Pattern FROM_WINDOWS = Pattern.compile("^[A-Za-z]:|\\\\");
  private static final Pattern LEADING_DOTS = Pattern.compile("^(?:\\./)+");

  private FileNames() {}

  /** Whether a name is all of a file's, or what follows one of its slashes. */
  public static boolean matches(String typed, String file) {
    String whole = "/" + plain(file);
    String end = "/" + plain(typed);
    boolean anyCase = Windows.IS_HOST || FROM_WINDOWS.matcher(file).find();
    return whole.regionMatches(anyCase, whole.length() - end.length(), end, 0, end.length());
  }

  /** The file that has the whole name, or else the first whose name or path ends with it. */
  public static Optional<SourceFile> find(String typed, List<SourceFile> files) {
    List<SourceFile> named = files.stream().filter(file -> matches(typed, file.file())).toList();
    return Stream.of(
            named.stream().filter(file -> file.file().equals(typed)),
            named.stream().filter(file -> matches(file.file(), typed)),
            named.stream(),
            files.stream().filter(file -> file.path() != null && matches(typed, file.path())))
        .flatMap(candidates -> candidates)
        .findFirst();
  }

  /** With forward slashes, no {@code ./} in front, and each accent joined to its letter. */
  public static String plain(String name) {
    return Normalizer.normalize(
        LEADING_DOTS.matcher(name.replace('\\', '/')).replaceFirst(""), Normalizer.Form.NFC);
  }
}
