package nacre.gui.source;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Keeps the lines of files for as long as they fit. The rest are read each time. */
final class TextCache {
  /** About what a string takes besides its characters. */
  private static final int BYTES_PER_LINE = 48;

  private final Map<String, List<String>> texts = new HashMap<>();
  private long room;

  TextCache(long mostBytes) {
    room = mostBytes;
  }

  List<String> get(String key, Supplier<List<String>> read) {
    List<String> lines = texts.get(key);
    if (lines == null) {
      lines = read.get();
      long bytes = lines.stream().mapToLong(line -> line.length() + BYTES_PER_LINE).sum();
      if (bytes <= room) {
        room -= bytes;
        texts.put(key, lines);
      }
    }
    return lines;
  }
}
