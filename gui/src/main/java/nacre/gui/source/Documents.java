package nacre.gui.source;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.gui.breakpoint.BreakpointPersistence;
import nacre.gui.file.TextFile;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Source;
import org.jspecify.annotations.Nullable;

/** Reads a session's sources, off the UI thread, and keeps them until they change. */
final class Documents {
  private final BreakpointPersistence breakpoints;
  private final Map<String, Document> byKey = new ConcurrentHashMap<>();
  private final Set<String> fromEarlierRun = ConcurrentHashMap.newKeySet();
  private final Set<String> installed = ConcurrentHashMap.newKeySet();
  private volatile Instant began = Instant.now();

  Documents(BreakpointPersistence breakpoints) {
    this.breakpoints = breakpoints;
  }

  /** Forgets what perl compiled, as another run is about to begin. */
  synchronized void beginRun() {
    began = Instant.now();
    byKey.values().removeIf(document -> document.disk() == null);
    fromEarlierRun.addAll(byKey.keySet());
  }

  /** Has a file count as a library's until perl loads it, and can say. */
  void noteInstalled(Path file) {
    installed.add(file.toString());
  }

  /** A file that is named as perl names it, or by a path. Fails if it cannot be had. */
  Document load(Selection selection, String file) {
    Source source = compiled(selection, file);
    String known = source == null ? file : source.origin().path();
    Optional<Path> path =
        Optional.ofNullable(known)
            .flatMap(name -> TextFile.locate(selection.session().origin().directory(), name));
    String key =
        path.map(Path::toString)
            .orElse(
                source == null ? file : Objects.requireNonNullElse(known, source.origin().file()));
    return update(selection, key, source, path.orElse(null));
  }

  /** The same document, or a later state of it that another thread has read since. */
  Document latest(Document document) {
    return byKey.getOrDefault(document.key(), document);
  }

  private synchronized Document update(
      Selection selection, String key, @Nullable Source fresh, @Nullable Path path) {
    Document earlier = byKey.get(key);
    boolean thisRun = earlier != null && !fromEarlierRun.contains(key);
    Source source = fresh == null && earlier != null && thisRun ? earlier.compiled() : fresh;
    TextFile disk = earlier == null ? null : earlier.disk();
    boolean unmoved = disk == null ? path == null : disk.isCurrent();
    if (earlier != null && thisRun && unmoved && Objects.equals(source, earlier.compiled())) {
      return earlier;
    }
    if (!unmoved) {
      disk = path == null ? null : TextFile.find(path).orElse(null);
    }
    if (source == null && disk == null) {
      throw new DebugException(
          DebugException.Code.NOT_FOUND,
          "Perl has no source for " + key + ", and no such file can be read.");
    }
    Document document = Document.of(key, source, disk, began, earlier, installed.contains(key));
    byKey.put(key, document);
    fromEarlierRun.remove(key);
    if (disk != null) {
      breakpoints.seen(selection.session(), disk, source == null ? null : document.base().lines());
    }
    return document;
  }

  private static @Nullable Source compiled(Selection selection, String file) {
    try {
      return selection.status() instanceof Status.Stopped ? selection.state().source(file) : null;
    } catch (DebugException notLoaded) {
      return null;
    }
  }
}
