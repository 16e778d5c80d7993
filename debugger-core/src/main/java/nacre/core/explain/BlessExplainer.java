package nacre.core.explain;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Value;

/** Says what a {@code bless} that is about to run will do. */
final class BlessExplainer {
  private static final Pattern BLESS =
      Pattern.compile(
          "(?:return\\s+|(?:my\\s+)?\\$\\w+\\s*=\\s*)?bless\\s*(?:\\(\\s*)?"
              + "(\\$\\w+|\\{[^{};]*}|\\[[^\\[\\];]*])"
              + "\\s*(?:(?:,|=>)\\s*(\\$\\w+|'[\\w:]+'|\"[\\w:]+\"|__PACKAGE__)\\s*)?(?:\\)\\s*)?;");

  private BlessExplainer() {}

  static Optional<String> explain(StopFacts facts) {
    Frame frame = facts.frames().get(0);
    Matcher bless = BLESS.matcher(facts.statement(frame));
    if (!bless.matches()) {
      return Optional.empty();
    }
    String home = frame.location().packageName();
    String given = bless.group(2);
    return thing(facts, frame, bless.group(1))
        .flatMap(
            thing -> {
              String start = "`bless` is about to make " + thing + " an object of class ";
              if (given == null) {
                return Optional.of(
                    start + home + ": it is given no class, so it uses the current package.");
              } else if (!given.startsWith("$")) {
                String name = given.equals("__PACKAGE__") ? home : given.replaceAll("['\"]", "");
                return Optional.of(start + name + ".");
              }
              return facts
                  .read(frame, given)
                  .filter(value -> value.kind() == Value.Kind.STRING)
                  .flatMap(StopFacts::classOf)
                  .map(name -> start + name + ", the value of `" + given + "`.");
            });
  }

  private static Optional<String> thing(StopFacts facts, Frame frame, String perl) {
    if (!perl.startsWith("$")) {
      return Optional.of(perl.startsWith("{") ? "a new hash" : "a new array");
    }
    return facts
        .read(frame, perl)
        .filter(value -> value.kind() == Value.Kind.REFERENCE)
        .map(Value::target)
        .map(target -> "the " + StopFacts.noun(target) + " that `" + perl + "` refers to");
  }
}
