package nacre.core.command.data;

import java.util.function.Predicate;
import java.util.stream.Stream;
import nacre.core.command.source.PerlPattern;

/** Chooses variables by the words after {@code V}, {@code X} and {@code y}. */
final class NameFilter {
  private NameFilter() {}

  /** Accepts names, without sigils, that any word accepts; all names when there are no words. */
  static Predicate<String> of(String words) {
    return words.isBlank()
        ? name -> true
        : Stream.of(words.strip().split("\\s+"))
            .map(NameFilter::ofWord)
            .reduce(name -> false, Predicate::or);
  }

  private static Predicate<String> ofWord(String word) {
    if (word.matches("[~!].+")) {
      Predicate<String> finds = PerlPattern.compile(word.substring(1), 0).asPredicate();
      // perl -d tries the pattern on "::name", so its users anchor with that.
      Predicate<String> matches = name -> finds.test(name) || finds.test("::" + name);
      return word.startsWith("~") ? matches : matches.negate();
    }
    return word.replaceFirst("^[$@%](?=.)", "")::equals;
  }
}
