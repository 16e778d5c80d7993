package nacre.core.live;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import nacre.protocol.data.Source;
import org.jspecify.annotations.Nullable;

/** The sources that were last read from one target. */
final class SourceCache {
  private static final int MOST_KEPT = 200;

  private record Kept(Source source, int edition) {}

  private final Map<String, Kept> byFile = new LinkedHashMap<>(16, 0.75f, true);
  private volatile int edition;

  /** The agent's edition goes up whenever the text or the statements of a file may have changed. */
  void noteEdition(int latest) {
    edition = latest;
  }

  /**
   * A file's source, which is read if need be.
   *
   * @param anyEdition whether an outdated copy will do, as it must while the program runs
   */
  Source get(String file, boolean anyEdition, Supplier<Source> read) {
    int current = edition;
    Kept kept = recall(file);
    if (kept == null || !(anyEdition || kept.edition == current)) {
      kept = new Kept(read.get(), current);
      keep(file, kept);
    }
    return kept.source;
  }

  /** For an agent whose editions have gone back, or that has reloaded a file. */
  synchronized void clear() {
    byFile.clear();
  }

  private synchronized @Nullable Kept recall(String file) {
    return byFile.get(file);
  }

  private synchronized void keep(String file, Kept kept) {
    byFile.put(file, kept);
    if (byFile.size() > MOST_KEPT) {
      byFile.remove(byFile.keySet().iterator().next());
    }
  }
}
