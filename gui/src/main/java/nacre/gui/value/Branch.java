package nacre.gui.value;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A row as it is to be shown.
 *
 * @param key the names from the root down to it
 * @param before what it held at the last stop, when that was something else
 * @param children none unless it is expanded
 */
record Branch(
    String key,
    Row row,
    String note,
    @Nullable String before,
    boolean expanded,
    List<Branch> children) {

  boolean matches(String lowerCase) {
    return (row.name() + " = " + row.summary()).toLowerCase(Locale.ROOT).contains(lowerCase);
  }

  Branch with(List<Branch> others) {
    return new Branch(key, row, note, before, expanded, others);
  }
}
