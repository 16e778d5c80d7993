package nacre.gui.value;

import java.util.Set;
import nacre.core.value.PerlPath;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/** Rows for what an expression gave. */
public final class ResultRows {
  private ResultRows() {}

  public static TreeRow row(String perl, Evaluation result) {
    if (result.error() != null) {
      return TreeRow.text(perl).noted(brief(result.error()));
    }
    Referent list = result.list();
    boolean aggregate = perl.startsWith("@") || perl.startsWith("%");
    if (result.values().size() == 1
        && (!aggregate || list == null || result.values().get(0).kind() == Value.Kind.AGGREGATE)) {
      return TreeRow.of(perl, result.values().get(0), PerlPath.of(perl))
          .from(list == null ? null : new SlotOrigin(list.id(), 0));
    }
    return list == null
        ? TreeRow.text(perl).noted("empty list")
        : TreeRow.of(perl, new Value(Value.Kind.AGGREGATE, "", 0, Set.of(), list), null);
  }

  private static String brief(String error) {
    if (error.matches("The recording has no \\S*::.*")) {
      return "not recorded";
    } else if (error.startsWith("Global symbol") || error.startsWith("The recording has no ")) {
      return "not in scope here";
    }
    return error.lines().findFirst().orElse("").replaceFirst(" at \\(eval \\d+\\).*", "");
  }
}
