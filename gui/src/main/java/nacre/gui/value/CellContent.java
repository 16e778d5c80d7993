package nacre.gui.value;

import nacre.core.value.PerlText;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * All that a cell draws of a row. A row that looks as it did at the last stop is left alone.
 *
 * @param key as in its {@link RowNode}
 * @param kind none for a group or a plain line
 * @param target the id of what its value refers to; 0 for nothing
 */
record CellContent(
    String key,
    String name,
    String value,
    String note,
    Value.@Nullable Kind kind,
    long target,
    boolean changed,
    boolean expandable) {
  private static final int SHOWN_LENGTH = 200;

  /**
   * @param change how it differs from the last stop; empty if it does not
   */
  static CellContent of(String key, TreeRow row, String text, String note, String change) {
    Value value = row.value();
    Referent target = row.target();

    String comma = change.isEmpty() || note.isEmpty() ? "" : ", ";
    return new CellContent(
        key,
        PerlText.printable(row.name()) + (value == null ? "" : " ="),
        PerlText.oneLine(text, SHOWN_LENGTH),
        PerlText.oneLine(change + comma + note, SHOWN_LENGTH),
        value == null ? null : value.kind(),
        target == null ? 0 : target.id(),
        !change.isEmpty(),
        row.isExpandable());
  }

  /** For a screen reader, and the tooltip. */
  String spoken() {
    return (name + (kind == null ? "" : " " + value) + "  " + note).strip();
  }
}
