package nacre.core.reload;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import nacre.core.reload.FileParts.Declaration;
import nacre.core.reload.FileParts.Statement;
import nacre.core.syntax.Token;
import org.jspecify.annotations.Nullable;

/** Tells the variables whose first value can be made without running the code around them. */
final class Initials {
  private static final Set<String> HARMLESS =
      Set.of("undef ( ) [ ] { } , => - + * / ** . .. x % | <<".split(" "));

  private Initials() {}

  /** Perl that makes a reference to such a variable, or none if its value takes more than that. */
  static @Nullable String of(FileParts file, Declaration declaration) {
    if (declaration.name().startsWith("&")
        || declaration.statement() == file.statements.size()
        || declaration.scope().repeats) {
      return null;
    }
    Statement statement = file.statements.get(declaration.statement());
    int first = statement.first();
    int equals = statement.words().indexOf("=");
    int valueAt = equals < 0 ? statement.last() + 1 : first + equals + 1;
    boolean isPlain =
        Set.of("my", "our").contains(file.word(first))
            && declaration.token() < valueAt
            && IntStream.range(first + 1, equals < 0 ? valueAt : valueAt - 1)
                .allMatch(at -> file.is(at, Token.Kind.VARIABLE) || isLiteral(file, at))
            && IntStream.rangeClosed(valueAt, statement.last()).allMatch(at -> isLiteral(file, at));
    if (!isPlain || isUsedOutsideSubs(file, declaration)) {
      return null;
    }
    return "my %s;%s\n\\%s"
        .formatted(
            file.between(first + 1, statement.last()),
            file.hereDocuments(first, statement.last()),
            declaration.name());
  }

  static boolean isLiteral(FileParts file, int at) {
    String word = file.word(at);
    if (file.is(at, Token.Kind.STRING)) {
      return !word.matches("(?s)'(?:`|qx|<(?!<)|<<~?\\s*`).*") && !word.matches("(?s).*[$@]\\{.*");
    }
    if (file.is(at, Token.Kind.REGEX)) {
      int start = at;
      while (file.is(start - 1, Token.Kind.REGEX)) {
        start--;
      }
      return file.word(start).startsWith("'qr") && !word.matches("(?s).*[$@?]\\{.*");
    }
    return file.is(at, Token.Kind.NUMBER)
        || HARMLESS.contains(word)
        || (file.is(at, Token.Kind.WORD) && file.word(at + 1).equals("=>"));
  }

  private static boolean isUsedOutsideSubs(FileParts file, Declaration declaration) {
    String bare = declaration.name().substring(1);
    Pattern mention = Pattern.compile("[$@%#]+\\{?" + Pattern.quote(bare) + "}?");
    List<Statement> later =
        file.statements.subList(declaration.statement() + 1, file.statements.size());
    return later.stream()
        .filter(statement -> statement.nextSub() <= declaration.scope().endSub)
        .flatMap(statement -> statement.words().stream())
        .filter(word -> word.contains(bare))
        .anyMatch(mention.asMatchPredicate());
  }
}
