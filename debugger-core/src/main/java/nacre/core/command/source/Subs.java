package nacre.core.command.source;

import static nacre.core.command.CommandContext.mistake;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.command.CommandContext;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Referent;
import nacre.protocol.data.SubPlace;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect.Evaluate;

/** Finds subs from what the user typed. */
public final class Subs {
  /** A sub's name, with or without its package. */
  public static final String NAME = "&?(?:[\\p{L}_]|::)(?:[\\p{L}\\w]|::|'(?=\\w))*+";

  private static final Pattern PLACE = Pattern.compile("(?s)(.*):(\\d+)-(\\d+)");

  private Subs() {}

  /** The name with its package, which is the current one when none was typed. */
  public static String fullName(CommandContext context, String typed) {
    String name = typed.replaceFirst("^&", "").replace("'", "::");
    if (name.startsWith("::")) {
      return "main" + name;
    }
    return name.contains("::") ? name : context.packageName() + "::" + name;
  }

  /** Where a sub is defined, under that name or, if it was imported, under its own. */
  public static Optional<SubPlace> find(CommandContext context, String fullName) {
    Optional<SubPlace> own =
        context.state().subs().stream().filter(sub -> sub.name().equals(fullName)).findFirst();
    if (own.isPresent()) {
      return own;
    }
    int split = fullName.lastIndexOf("::");
    String name = fullName.substring(split + 2);
    return context.state().symbols(fullName.substring(0, split)).stream()
        .filter(symbol -> symbol.name().equals(name))
        .flatMap(symbol -> symbol.variables().stream())
        .flatMap(variable -> Stream.ofNullable(variable.value().target()))
        .flatMap(referent -> place(referent).stream())
        .findFirst();
  }

  /** Where a code reference's sub is defined; none when it is not written in Perl. */
  public static Optional<SubPlace> place(Referent code) {
    Matcher place = PLACE.matcher(Objects.requireNonNullElse(code.place(), ""));
    if (!place.matches()) {
      return Optional.empty();
    }
    String name = Objects.requireNonNullElse(code.label(), code.plainName());
    return Optional.of(
        new SubPlace(
            name,
            place.group(1),
            Integer.parseInt(place.group(2)),
            Integer.parseInt(place.group(3))));
  }

  /** The one value of some Perl, such as a variable that holds a sub. */
  public static Value valueOf(CommandContext context, String perl) {
    return context.evaluate(perl, Evaluate.Mode.SCALAR).values().get(0);
  }

  public static DebugException notFound(String fullName) {
    return mistake("Subroutine " + fullName + " not found.");
  }
}
