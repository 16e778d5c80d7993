package nacre.core.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.protocol.data.Frame;

/**
 * The variables that take a sub's arguments, as its signature or its opening statements say.
 *
 * @param names in the order of the arguments; empty for one that is passed over
 * @param shifts how many of them are shifted out of {@code @_}
 */
record Parameters(List<String> names, int shifts) {
  private static final Parameters NONE = new Parameters(List.of(), 0);
  private static final int LINES_SEARCHED = 200;
  private static final Pattern SHIFT =
      Pattern.compile(
          "\\s*(?:my\\s*(\\$\\w+)\\s*=\\s*)?shift(?:\\s*\\(?\\s*@_\\s*\\)?|\\s*\\(\\s*\\))?\\s*(?:(?://|\\|\\||or\\b)(?![^;]*shift)[^;]*)?;");
  private static final Pattern LIST =
      Pattern.compile("\\s*my\\s*(?:\\(([^()]*)\\)|([@%]\\w+))\\s*=\\s*@_\\s*;");
  private static final Pattern VARIABLE = Pattern.compile("\\s*([$@%]\\w+)");

  static Parameters of(Frame frame, SourceFacts source) {
    String sub = Objects.requireNonNullElse(frame.location().sub(), "");
    String name = sub.contains("__ANON__") ? "" : Pattern.quote(sub.replaceFirst(".*::", ""));
    int line = frame.location().line();
    String text = source.text(line - LINES_SEARCHED, line).replaceAll("(?m)(^|\\s)#.*", "");
    return Pattern.compile("\\bsub\\s*(?:[\\w:]*::)?" + name + "\\s*(?:\\(([^()]*)\\)\\s*)?\\{")
        .matcher(text)
        .results()
        .reduce((earlier, later) -> later)
        .map(
            head ->
                head.group(1) != null && VARIABLE.matcher(head.group(1)).find()
                    ? new Parameters(listed(head.group(1)), 0)
                    : opening(text, head.end()))
        .orElse(NONE);
  }

  private static Parameters opening(String text, int start) {
    List<String> names = new ArrayList<>();
    int at = start;
    Matcher shift = SHIFT.matcher(text);
    while (shift.region(at, text.length()).lookingAt()) {
      names.add(Objects.requireNonNullElse(shift.group(1), ""));
      at = shift.end();
    }
    int shifts = names.size();
    Matcher list = LIST.matcher(text).region(at, text.length());
    if (list.lookingAt()) {
      names.addAll(listed(list.group(1) == null ? list.group(2) : list.group(1)));
    }
    return new Parameters(names, shifts);
  }

  private static List<String> listed(String variables) {
    return Stream.of(variables.split(",", -1))
        .map(VARIABLE::matcher)
        .map(variable -> variable.lookingAt() ? variable.group(1) : "")
        .toList();
  }

  /** The name for an argument, or none. An array or hash takes all that are left. */
  String taker(int argument) {
    return names.stream()
        .limit(argument)
        .filter(name -> name.startsWith("@") || name.startsWith("%"))
        .findFirst()
        .orElse(argument < names.size() ? names.get(argument) : "");
  }
}
