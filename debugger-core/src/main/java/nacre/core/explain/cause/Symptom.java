package nacre.core.explain.cause;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One of perl's own messages, taken apart.
 *
 * @param parts what the groups of its pattern matched; empty text for one that did not
 */
record Symptom(Type type, List<String> parts, String file, int line) {
  private static final int LONGEST_TEXT = 4000;
  private static final Pattern PLACED =
      Pattern.compile(
          "(?m)^([A-Za-z].{0,300}?(?:\\n[\"\\t].{0,100}?){0,2}) at (.{1,500}?) line (\\d{1,9})\\b");

  /** The messages that are understood, as perldiag words them. */
  enum Type {
    NO_METHOD("Can't locate object method \"(.*)\" via package \"(.*?)\"( \\(perhaps.*)?"),
    UNBLESSED("Can't call method \"(.*)\" on unblessed reference"),
    UNDEFINED_INVOCANT("Can't call method \"(.*)\" on an undefined value"),
    EMPTY_INVOCANT("Can't call method \"(.*)\" without a package or object reference"),
    STRING_AS_REFERENCE("Can't use string \\(\"(.*)\"(?:\\.\\.\\.)?\\) as an? (\\w+) ref .*"),
    UNDEF_AS_REFERENCE("Can't use an undefined value as an? (\\w+) reference"),
    WRONG_REFERENCE("Not an? (HASH|ARRAY|CODE|SCALAR) reference"),
    UNINITIALIZED("Use of uninitialized value (?:(?:within )?([$@%].*) )?in (.*)"),
    NOT_NUMERIC("Argument \"(.*)\"(?:\\.\\.\\.)? isn't numeric in (.*)"),
    DIVISION_BY_ZERO("Illegal (division by|modulus) zero"),
    NO_SUB("Undefined subroutine &(.*?) called(?:, close to label.*)?"),
    STUB("Undefined subroutine called|Not a CODE reference"),
    BLESS_NON_REFERENCE("Can't bless non-reference value"),
    BLESS_INTO_REFERENCE("Attempt to bless into a reference"),
    BLESS_INTO_NOTHING("Explicit blessing to '' .*"),
    ODD_LIST("Odd number of elements in .*|Reference found where even-sized list expected"),
    ARGUMENT_COUNT("Too (few|many) arguments for subroutine '(.*)'.*"),
    ODD_ARGUMENTS("Odd (name)/value argument for subroutine '(.*)'"),
    CLOSED_HANDLE("(\\w+)\\(\\) on (?:closed|unopened) filehandle ?(.*)"),
    WRONG_DIRECTION("Filehandle (.*) opened only for (input|output)"),
    NO_OPERATOR("Operation \"(.*?)\": no method found,.*? in overloaded package ([\\w:]+).*"),
    READ_ONLY("Modification of a read-only value attempted"),
    DEEP_RECURSION("Deep recursion on subroutine \"(.*)\""),
    REFERENCE_AS_INDEX("Use of reference \".*\" as array index"),
    FORMAT_ARGUMENTS("(Missing|Redundant) argument in (s?printf)");

    private final Pattern pattern;

    Type(String pattern) {
      this.pattern = Pattern.compile(pattern, Pattern.DOTALL);
    }
  }

  /** Those in what perl wrote, in order and each once. */
  static List<Symptom> in(String text) {
    return PLACED
        .matcher(text.substring(Math.max(0, text.length() - LONGEST_TEXT)))
        .results()
        .flatMap(message -> of(message).stream())
        .distinct()
        .toList();
  }

  private static Optional<Symptom> of(MatchResult message) {
    for (Type type : Type.values()) {
      Matcher match = type.pattern.matcher(message.group(1));
      if (match.matches()) {
        List<String> parts =
            IntStream.rangeClosed(1, match.groupCount())
                .mapToObj(group -> Objects.requireNonNullElse(match.group(group), ""))
                .toList();
        return Optional.of(
            new Symptom(type, parts, message.group(2), Integer.parseInt(message.group(3))));
      }
    }
    return Optional.empty();
  }

  String part(int index) {
    return parts.get(index);
  }

  /** The same under another name for its file. */
  Symptom inFile(String other) {
    return new Symptom(type, parts, other, line);
  }
}
