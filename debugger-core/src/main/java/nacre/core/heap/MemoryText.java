package nacre.core.heap;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import nacre.core.selection.Selection;

/** Words about memory that the commands and the pane share. */
public final class MemoryText {
  private static final List<String> UNITS = List.of("B", "KB", "MB", "GB", "TB");

  private MemoryText() {}

  /** Such as {@code 512 B} or {@code 28.7 MB}. A kilobyte is 1,024 bytes. */
  public static String size(long bytes) {
    double amount = bytes;
    int unit = 0;
    while (Math.abs(amount) >= 999.95 && unit < UNITS.size() - 1) {
      amount /= 1024;
      unit++;
    }
    return String.format(Locale.ROOT, unit == 0 ? "%.0f %s" : "%.1f %s", amount, UNITS.get(unit));
  }

  /** Such as {@code +1.5 KB}. */
  public static String change(long bytes) {
    return (bytes < 0 ? "" : "+") + size(bytes);
  }

  /** How much was traced, and how much of the process was not. */
  public static String totals(MemoryProfile profile) {
    String traced = "Traced " + size(profile.traced());
    if (profile.resident() == 0) {
      return traced + ". The size of the process is not known here.";
    }
    long untraced = profile.resident() - profile.traced();
    return untraced < 0
        ? traced + ", of which the process has touched only " + size(profile.resident()) + "."
        : traced
            + " of the process's "
            + size(profile.resident())
            + "; "
            + size(untraced)
            + " not traced.";
  }

  /** Says so if the process has grown much, and the traced values account for little of that. */
  public static Optional<String> untracedGrowth(MemoryProfile now, MemoryProfile since) {
    long process = now.resident() - since.resident();
    long untraced = process - Math.max(0, now.traced() - since.traced());
    return untraced < Math.max(now.resident() / 20, process * 2 / 3)
        ? Optional.empty()
        : Optional.of(
            size(untraced)
                + " of that is outside Perl's values. It may be compiled code, free memory, or what XS code holds for objects whose number has grown.");
  }

  /** What the rest of a process is. */
  public static String untraced() {
    return "Not traced are perl itself, compiled code, what XS code holds, Nacre's agent, and memory that is free or is malloc's own.";
  }

  /** A row's note, with its frame if that is not the chosen one. */
  public static String about(MemoryRow row, Selection selection) {
    return HeapText.join(
        HeapText.about(
            new Holders.Holder(Holders.Hold.STRONG, row.path(), row.isPerl(), row.frame()),
            selection),
        row.note());
  }
}
