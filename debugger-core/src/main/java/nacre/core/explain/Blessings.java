package nacre.core.explain;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Value;

/** Says what a {@code bless} that is about to run will do. */
final class Blessings {
  private static final Pattern BLESS =
      Pattern.compile(
          "(?:return\\s+|(?:my\\s+)?\\$\\w+\\s*=\\s*)?bless\\s*(?:\\(\\s*)?"
              + "(\\$\\w+|\\{[^{};]*}|\\[[^\\[\\];]*])"
              + "\\s*(?:(?:,|=>)\\s*(\\$\\w+|'[\\w:]+'|\"[\\w:]+\"|__PACKAGE__)\\s*)?(?:\\)\\s*)?;");

  private Blessings() {}

  static Optional<String> explain(Scene scene) {
    Frame frame = scene.frames().get(0);
    Matcher bless = BLESS.matcher(scene.statement(frame));
    if (!bless.matches()) {
      return Optional.empty();
    }
    String home = frame.location().packageName();
    String given = bless.group(2);
    return thing(scene, frame, bless.group(1))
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
              return scene
                  .read(frame, given)
                  .filter(value -> value.kind() == Value.Kind.STRING)
                  .flatMap(Scene::classOf)
                  .map(name -> start + name + ", the value of `" + given + "`.");
            });
  }

  private static Optional<String> thing(Scene scene, Frame frame, String perl) {
    if (!perl.startsWith("$")) {
      return Optional.of(perl.startsWith("{") ? "a new hash" : "a new array");
    }
    return scene
        .read(frame, perl)
        .filter(value -> value.kind() == Value.Kind.REFERENCE)
        .map(Value::target)
        .map(target -> "the " + Scene.noun(target) + " that `" + perl + "` refers to");
  }
}
