package nacre.core.heap;

import java.util.Locale;
import java.util.Optional;
import nacre.core.value.PerlText;
import nacre.protocol.heap.Instance;
import nacre.protocol.message.HeapQuery;

/**
 * The text of a path through the heap, as Perl for as long as Perl can say it.
 *
 * @param lead the part before the last step that Perl cannot write
 * @param term an expression: the value itself if {@code isVariable}, else a reference to it
 * @param isPerl whether the whole text can be evaluated
 */
record RetainerPath(String lead, String term, boolean isVariable, boolean isPerl) {
  /** What the agent calls the value of a constant sub. */
  private static final String CONSTANT = "$constant";

  static RetainerPath from(HeapQuery.Root root) {
    int gap = root.perl() ? -1 : root.name().indexOf(" in ");
    return gap < 0
        ? new RetainerPath("", root.name(), true, root.perl())
        : new RetainerPath(
            root.name().substring(gap + 4) + " -> its ",
            root.name().substring(0, gap),
            true,
            false);
  }

  static RetainerPath from(Instance start) {
    return new RetainerPath("", start.name(), false, true);
  }

  RetainerPath then(HeapQuery.Edge edge) {
    String name = edge.name();
    return switch (edge.role()) {
      case KEY -> to(stem() + PerlText.keySubscript(name), edge.variable());
      case INDEX -> to(stem() + "[" + name + "]", edge.variable());
      case TARGET -> target();
      case GLOB_SLOT -> to((isVariable ? term : "*{" + term + "}") + "{" + name + "}", false);
      case TIE -> to("tied(" + (isVariable ? term : name + "{" + term + "}") + ")", false);
      case CAPTURED ->
          name.isEmpty() ? past("the closure that made it", "") : past("captured ", name);
      case FIELD -> past("field ", name);
    };
  }

  /** Leaves out the middle of a very long path. */
  RetainerPath skipping(int steps) {
    return new RetainerPath(
        lead + term + String.format(Locale.ROOT, " ... %,d more steps ... ", steps),
        "",
        false,
        false);
  }

  /** As Perl it gives a reference to the value that the path ends at. */
  String text() {
    return isVariable && isPerl ? "\\" + term : lead + term;
  }

  /** On to what a scalar refers to. */
  RetainerPath target() {
    return to(isVariable ? term : "${" + term + "}", false);
  }

  /** The text with a variable standing for itself, as in {@code @rows}. */
  String name() {
    return lead + term;
  }

  /** Where the variable that it ends at belongs, if Perl cannot say so. */
  Optional<String> home() {
    return lead.isEmpty() || term.equals(CONSTANT)
        ? Optional.empty()
        : Optional.of(lead.replaceFirst(" -> \\w+ $", "").replaceFirst("^&", ""));
  }

  /** The same path without its {@link #home}. */
  RetainerPath fromItsVariable() {
    return home().isEmpty() ? this : new RetainerPath("", term, isVariable, false);
  }

  private RetainerPath to(String next, boolean variable) {
    return new RetainerPath(lead, next, variable, isPerl);
  }

  private RetainerPath past(String words, String variable) {
    return new RetainerPath(lead + term + " -> " + words, variable, true, false);
  }

  private String stem() {
    if (isVariable && term.length() > 1 && !term.startsWith("&")) {
      return "$" + term.substring(1);
    }
    boolean subscripted =
        term.isEmpty()
            || (term.matches("(?s)(\\$[^{]|[\\[{]).*[]}]")
                && !term.matches("\\$DB::object\\{\\d+}"));
    return subscripted ? term : term + "->";
  }
}
