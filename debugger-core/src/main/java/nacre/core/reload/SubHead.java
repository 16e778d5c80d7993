package nacre.core.reload;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.syntax.Token;

/**
 * What comes before the body of a sub, be it written with {@code sub} or with another keyword. Its
 * places are indexes of tokens.
 *
 * @param keyword with the words that modify it, as in {@code async method}
 * @param name its name, or the variable in {@code method $name}; -1 if it has none
 * @param header the first token after its name
 */
record SubHead(String keyword, int name, int header, int brace) {
  /** The blocks of a class that are methods without a name. */
  static final Set<String> CLASS_BLOCKS = Set.of("ADJUST", "ADJUSTPARAMS", "BUILD");

  /** What follows one of these names the method that it wraps, and not the sub itself. */
  static final Set<String> WRAPPERS = Set.of("before", "after", "around", "augment", "override");

  static final Set<String> PHASES = Set.of("BEGIN", "END", "INIT", "CHECK", "UNITCHECK");

  private static final Set<String> MODIFIERS = Set.of("async", "multi", "extended");
  private static final Set<String> KEYWORDS = Set.of("method", "fun", "func");

  /** The one that begins at a token, after some words of its statement. */
  static Optional<SubHead> at(Tokens file, int at, List<String> before, boolean inClass) {
    String word = file.word(at);
    boolean isFirst = isPrefix(before);
    if (file.isKeyword(at, "sub")) {
      boolean isNamed = file.is(at + 1, Token.Kind.DEFINITION);
      return PHASES.contains(file.word(at + 1))
          ? Optional.empty()
          : of(file, keyword(file, at, before), isNamed ? at + 1 : -1, at + (isNamed ? 2 : 1));
    } else if (before.isEmpty() && (word.equals("AUTOLOAD") || word.equals("DESTROY"))) {
      return file.word(at + 1).equals("{") ? of(file, "sub", at, at + 1) : Optional.empty();
    } else if (before.isEmpty() && inClass && CLASS_BLOCKS.contains(word)) {
      return of(file, word, -1, at + 1);
    } else if (isFirst && isNamedByKeyword(file, at)) {
      return of(file, keyword(file, at, before), at + 1, at + 2);
    }
    return isAnonymous(file, at)
        ? of(file, keyword(file, at, List.of()), -1, at + 1)
        : Optional.empty();
  }

  /** Whether some words may come before the keyword of a named sub. */
  static boolean isPrefix(List<String> words) {
    return words.stream()
        .allMatch(word -> MODIFIERS.contains(word) || FileParts.DECLARATORS.contains(word));
  }

  /** With a keyword that is not known, only a signature and a block tell a sub from a call. */
  private static boolean isNamedByKeyword(Tokens file, int at) {
    String word = file.word(at);
    if (word.equals("method") && file.is(at + 1, Token.Kind.VARIABLE)) {
      return isHeader(file, at + 2);
    } else if (MODIFIERS.contains(word) || !file.isName(at + 1) || file.isKeyword(at + 1, "sub")) {
      return false;
    }
    return (KEYWORDS.contains(word) || WRAPPERS.contains(word))
        ? isHeader(file, at + 2)
        : file.is(at, Token.Kind.WORD) && file.word(at + 2).equals("(") && isHeader(file, at + 2);
  }

  private static boolean isAnonymous(Tokens file, int at) {
    return KEYWORDS.contains(file.word(at))
        && !file.word(at - 1).equals("->")
        && !file.word(at + 1).equals(":")
        && isHeader(file, at + 1);
  }

  private static boolean isHeader(Tokens file, int at) {
    int next = file.word(at).equals("(") ? file.closing(at) + 1 : at;
    String word = file.word(file.word(next).startsWith("'(") ? next + 1 : next);
    return next > 0 && (word.equals("{") || word.equals(":"));
  }

  private static String keyword(Tokens file, int at, List<String> before) {
    Stream<String> modifiers =
        isPrefix(before) && !before.isEmpty()
            ? before.stream().filter(MODIFIERS::contains)
            : Stream.of(file.word(at - 1)).filter("async"::equals);
    return Stream.concat(modifiers, Stream.of(file.word(at))).collect(Collectors.joining(" "));
  }

  /** None for a declaration without a body. */
  private static Optional<SubHead> of(Tokens file, String keyword, int name, int header) {
    int brace = header;
    while (brace >= 0 && !file.word(brace).equals("{") && !file.word(brace).equals(";")) {
      int end = file.word(brace).equals("(") ? file.closing(brace) : brace;
      brace = end < 0 ? -1 : end + 1;
    }
    return brace < 0 || file.word(brace).equals(";")
        ? Optional.empty()
        : Optional.of(new SubHead(keyword, name, header, brace));
  }
}
