package nacre.core.explain;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.explain.cause.Words;
import nacre.core.recording.Recording;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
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
                  .flatMap(Words::classOf)
                  .map(name -> start + name + ", the value of `" + given + "`.")
                  .or(() -> classless(facts, frame, given).map(why -> start + "main. " + why));
            });
  }

  /** Of a {@code bless} that ran at a recorded step, with a class that is undef. */
  static Optional<String> explainClassless(Recording recording, int step) {
    StopFacts facts = StopFacts.of(recording, step);
    return facts.frames().stream()
        .findFirst()
        .flatMap(
            frame -> {
              Matcher bless = BLESS.matcher(facts.statement(frame));
              return bless.matches() && bless.group(2) != null
                  ? classless(facts, frame, bless.group(2))
                      .map(
                          why ->
                              "`bless` at line "
                                  + frame.location().line()
                                  + " put the object into class main. "
                                  + why)
                  : Optional.empty();
            });
  }

  /** It is explained as the warning that perl gives of it under {@code use warnings}. */
  private static Optional<String> classless(StopFacts facts, Frame frame, String given) {
    if (!given.startsWith("$")
        || facts.read(frame, given).filter(value -> value.kind() != Value.Kind.UNDEF).isPresent()) {
      return Optional.empty();
    }
    Location at = frame.location();
    return ErrorExplainer.explain(
        () -> facts,
        "Explicit blessing to '' (assuming package main) at "
            + at.file()
            + " line "
            + at.line()
            + ".");
  }

  private static Optional<String> thing(StopFacts facts, Frame frame, String perl) {
    if (!perl.startsWith("$")) {
      return Optional.of(perl.startsWith("{") ? "a new hash" : "a new array");
    }
    return facts
        .read(frame, perl)
        .filter(value -> value.kind() == Value.Kind.REFERENCE)
        .map(Value::target)
        .map(target -> "the " + Words.noun(target) + " that `" + perl + "` refers to");
  }
}
