package nacre.gui.value;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import nacre.protocol.data.Referent;

/**
 * A row as it is to be shown.
 *
 * @param key the names from the root down to it
 * @param children none unless it is expanded
 */
record RowNode(
    String key, TreeRow row, CellContent look, boolean expanded, List<RowNode> children) {
  boolean matches(String lowerCase) {
    return (row.name()
            + " = "
            + look.value()
            + " "
            + Optional.ofNullable(row.target()).map(Referent::className).orElse(""))
        .toLowerCase(Locale.ROOT)
        .contains(lowerCase);
  }

  RowNode with(List<RowNode> others) {
    return new RowNode(key, row, look, expanded, others);
  }
}
