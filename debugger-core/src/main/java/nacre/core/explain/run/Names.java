package nacre.core.explain.run;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.explain.cause.Parameters;
import nacre.core.heap.NearNames;

/** What a name says of the author's intent. A rule uses it only beside evidence from the run. */
final class Names {
  private static final Pattern COUNT =
      Pattern.compile(
          "(?i)count|cnt|num|size|len|total|argc|arity|many|\\bn(args|[^a-z]|\\b)|(\\b|_)(nr|no|has|is|any|ok)(\\b|_)");

  private Names() {}

  static boolean isCount(String name) {
    return COUNT.matcher(name).find() && !name.matches("(?i).*(number|account|country)s?\\W*");
  }

  static boolean isInvocant(String name) {
    return Parameters.isInvocantName(name) || name.matches("(?i)\\$_?(obj(ect)?|type)");
  }

  /** The nearest misspelling. Names that differ in a digit, or are short, are often both meant. */
  static Optional<String> near(String wanted, Stream<String> names) {
    return NearNames.of(wanted, names).stream()
        .filter(name -> wanted.length() > 3 || name.equalsIgnoreCase(wanted))
        .filter(name -> !name.replaceAll("\\d", "").equals(wanted.replaceAll("\\d", "")))
        .filter(name -> initial(name).equalsIgnoreCase(initial(wanted)))
        .findFirst();
  }

  private static String initial(String name) {
    return name.replaceFirst("(?s)^[-_]*(.?).*", "$1");
  }
}
