package nacre.gui.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.files.Encoding;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect;

/** The modules that a program could load from its {@code @INC}. It belongs to one thread. */
public final class InstalledModules {
  private static final int MOST_FOLDERS = 200;
  private static final int LONGEST_PATH = 4096;
  private static final int MOST_VISITS = 50_000;
  private static final int DEEPEST = 12;
  private static final Pattern WORD = Pattern.compile("[A-Za-z_]\\w*");

  private final Map<Path, Map<String, Path>> byFolder = new HashMap<>();
  private List<Path> folders = List.of();

  /** Reads {@code @INC} if the program is stopped. Otherwise it stays as it was last read. */
  public void readIncludePath(Selection selection) {
    if (selection.status() instanceof Status.Stopped at && at.stop().can(Stop.Capability.QUERY)) {
      try {
        folders = includePath(at.stop(), selection.session().origin().directory());
      } catch (DebugException movedOn) {
        // The folders that were last read still serve.
      }
    }
  }

  /** The real path of each, by its name. Where two folders have a module, the earlier counts. */
  public Map<String, Path> of(Selection selection) {
    readIncludePath(selection);
    Map<String, Path> modules = new TreeMap<>();
    for (Path folder : folders) {
      byFolder.computeIfAbsent(folder, InstalledModules::under).forEach(modules::putIfAbsent);
    }
    return modules;
  }

  /** The real path of the file that {@code require} would find for a module. */
  public Optional<Path> find(Selection selection, String module) {
    readIncludePath(selection);
    String file = module.replace("::", "/") + ".pm";
    return folders.stream().flatMap(folder -> TextFile.locate(folder, file).stream()).findFirst();
  }

  /** Has the disk read again, as another run begins. */
  public void forget() {
    byFolder.clear();
    folders = List.of();
  }

  /** Hooks, and folders that this machine lacks, are left out. */
  private static List<Path> includePath(Stop stop, Path directory) {
    return stop.evaluate(0, "@main::INC", Inspect.Evaluate.Mode.PATH).values().stream()
        .flatMap(value -> Stream.ofNullable(value.target()))
        .flatMap(
            inc -> stop.state().slots(inc.id(), 0, MOST_FOLDERS, LONGEST_PATH).slots().stream())
        .map(Slot::value)
        .filter(entry -> entry.kind() == Value.Kind.STRING)
        .flatMap(entry -> folder(directory, entry).stream())
        .toList();
  }

  private static Optional<Path> folder(Path directory, Value entry) {
    byte[] bytes = entry.text().getBytes(ISO_8859_1);
    String name = entry.marks().contains(Mark.CHARACTERS) ? entry.text() : Encoding.textOf(bytes);
    try {
      return Optional.of(directory.resolve(name).toRealPath());
    } catch (IOException | InvalidPathException absent) {
      return Optional.empty();
    }
  }

  /** Only a folder with a word for its name can be part of a module's. A vast tree is cut short. */
  static Map<String, Path> under(Path root) {
    Map<String, Path> modules = new HashMap<>();
    Deque<Path> waiting = new ArrayDeque<>(List.of(root));
    int visits = 0;
    while (!waiting.isEmpty() && visits < MOST_VISITS) {
      for (Path entry : Project.entries(waiting.removeFirst())) {
        visits++;
        String name = entry.getFileName().toString();
        if (name.endsWith(".pm")) {
          String relative = root.relativize(entry).toString();
          String module =
              relative.substring(0, relative.length() - 3).replace(File.separator, "::");
          TextFile.locate(root, relative).ifPresent(file -> modules.put(module, file));
        } else if (WORD.matcher(name).matches()
            && !name.equals("auto")
            && entry.getNameCount() - root.getNameCount() < DEEPEST
            && Files.isDirectory(entry)
            && !leadsBack(root, entry)) {
          waiting.addLast(entry);
        }
      }
    }
    return modules;
  }

  /**
   * Whether it is a link to, or to above, a folder on the way to it. Any other link is an alias.
   */
  private static boolean leadsBack(Path root, Path folder) {
    if (!Files.isSymbolicLink(folder)) {
      return false;
    }
    try {
      Path target = folder.toRealPath();
      for (Path way = folder.getParent();
          way != null && way.startsWith(root);
          way = way.getParent()) {
        if (way.toRealPath().startsWith(target)) {
          return true;
        }
      }
      return false;
    } catch (IOException gone) {
      return true;
    }
  }
}
