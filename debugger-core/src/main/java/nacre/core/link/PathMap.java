package nacre.core.link;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Site;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.message.Control;
import nacre.protocol.message.Inspect;
import nacre.protocol.message.Reload;
import nacre.protocol.message.Request;

/**
 * Where the program's folders are on this machine. A path that the user gives is translated for the
 * agent, and so is the real path of each source for the user. Perl's names for files stay.
 */
public record PathMap(List<Folder> folders) {
  public static final PathMap NONE = new PathMap(List.of());

  /** One folder under both its paths, each ending in a slash. */
  public record Folder(String remote, String local) {}

  public PathMap {
    folders = List.copyOf(folders);
  }

  public PathMap with(String remote, Path local) {
    List<Folder> more = new ArrayList<>(folders);
    Path absolute = local.toAbsolutePath().normalize();
    Path real = real(absolute);
    more.add(new Folder(asFolder(remote), asFolder(real.toString())));
    if (!real.equals(absolute)) {
      more.add(new Folder(asFolder(remote), asFolder(absolute.toString())));
    }
    return new PathMap(more);
  }

  Request<?> outward(Request<?> request) {
    if (request instanceof Control.SetBreakpoint set) {
      return new Control.SetBreakpoint(set.id(), set.rule().movedTo(remote(set.rule().site())));
    } else if (request instanceof Control.Resume resume && resume.motion().until() != null) {
      return new Control.Resume(Motion.runTo(remote(resume.motion().until())));
    } else if (request instanceof Inspect.ReadSource read) {
      return new Inspect.ReadSource(translate(read.file(), Folder::local, Folder::remote));
    } else if (request instanceof Reload.ReadText read) {
      return new Reload.ReadText(translate(read.file(), Folder::local, Folder::remote));
    }
    return request;
  }

  Object inward(Object reply) {
    if (folders.isEmpty()) {
      return reply;
    } else if (reply instanceof Source source) {
      return new Source(local(source.origin()), source.lines(), source.breakable());
    } else if (reply instanceof List<?> list) {
      return list.stream()
          .map(each -> each instanceof SourceFile file ? local(file) : each)
          .toList();
    }
    return reply;
  }

  private Site remote(Site site) {
    return site.kind() == Site.Kind.LINE || site.kind() == Site.Kind.LOAD
        ? new Site(site.kind(), translate(site.name(), Folder::local, Folder::remote), site.line())
        : site;
  }

  private SourceFile local(SourceFile file) {
    String path = file.path();
    return path == null
        ? file
        : new SourceFile(
            file.file(), translate(path, Folder::remote, Folder::local), file.library());
  }

  /** The deepest folder that holds the path decides. */
  private String translate(
      String path, Function<Folder, String> from, Function<Folder, String> to) {
    String slashed = path.replace(File.separatorChar, '/');
    return folders.stream()
        .filter(folder -> startsWith(slashed, from.apply(folder)))
        .max(Comparator.comparingInt(folder -> from.apply(folder).length()))
        .map(folder -> to.apply(folder) + slashed.substring(from.apply(folder).length()))
        .orElse(path);
  }

  /** A path that begins with a drive matches in any case. */
  private static boolean startsWith(String path, String folder) {
    return path.regionMatches(hasDrive(folder), 0, folder, 0, folder.length());
  }

  private static boolean hasDrive(String path) {
    return path.matches("(?s)[A-Za-z]:.*");
  }

  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException absent) {
      return path;
    }
  }

  private static String asFolder(String path) {
    return path.replace(hasDrive(path) ? '\\' : File.separatorChar, '/').replaceFirst("/*$", "/");
  }
}
