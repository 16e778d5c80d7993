package nacre.gui.value;

import java.util.List;
import java.util.Locale;

/**
 * A row as it is to be shown.
 *
 * @param key the names from the root down to it
 * @param children none unless it is expanded
 */
record Branch(String key, Row row, Look look, boolean expanded, List<Branch> children) {
  boolean matches(String lowerCase) {
    return (row.name() + " = " + row.summary()).toLowerCase(Locale.ROOT).contains(lowerCase);
  }

  Branch with(List<Branch> others) {
    return new Branch(key, row, look, expanded, others);
  }
}
