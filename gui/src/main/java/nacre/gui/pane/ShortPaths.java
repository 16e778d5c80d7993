package nacre.gui.pane;

import java.util.Collection;
import java.util.List;

/** Tells apart files that have one name. */
public final class ShortPaths {
  private ShortPaths() {}

  /**
   * The folders to show before a file's name: as few as tell it from the other files, such as
   * {@code ResultSet/}, and none when its name does.
   */
  public static String foldersOf(String path, Collection<String> all) {
    List<String> own = parts(path);
    int shared = 0;
    for (String other : all) {
      if (!other.equals(path)) {
        shared = Math.max(shared, sharedEnd(own, parts(other)));
      }
    }
    List<String> folders = own.subList(Math.max(0, own.size() - 1 - shared), own.size() - 1);
    return switch (folders.size()) {
      case 0 -> "";
      case 1, 2 -> String.join("/", folders) + "/";
      default -> folders.get(0) + "/…/" + folders.get(folders.size() - 1) + "/";
    };
  }

  private static int sharedEnd(List<String> one, List<String> other) {
    int count = 0;
    while (count < Math.min(one.size(), other.size())
        && one.get(one.size() - 1 - count).equals(other.get(other.size() - 1 - count))) {
      count++;
    }
    return count;
  }

  /** An eval's name ends in the path of the file that ran it, and has a number of its own. */
  private static List<String> parts(String path) {
    return path.startsWith("(eval ") ? List.of(path) : List.of(path.split("[/\\\\]", -1));
  }
}
