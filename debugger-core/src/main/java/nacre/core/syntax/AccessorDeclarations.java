package nacre.core.syntax;

import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the statement that generates an accessor: a {@code has}, one of DBIx::Class's columns or
 * relationships, or a call such as {@code mk_accessors}.
 */
public final class AccessorDeclarations {
  /** These name what they declare in their first argument. */
  private static final Pattern DECLARES_FIRST =
      Pattern.compile(
          "has|attr|has_(?:many|one)|belongs_to|might_have|many_to_many|(?:\\w+_)?(?<!add_)column");

  private static final Pattern DECLARES_EACH = Pattern.compile("add_columns?|mk_\\w+");
  private static final Set<Token.Kind> NAMES =
      Set.of(Token.Kind.STRING, Token.Kind.WORD, Token.Kind.KEYWORD, Token.Kind.BUILTIN);

  private final String text;
  private final List<Token> tokens;
  private final Outline outline;

  public AccessorDeclarations(String text) {
    this.text = text;
    this.tokens =
        PerlLexer.tokens(text).stream()
            .filter(token -> token.kind() != Token.Kind.COMMENT && token.kind() != Token.Kind.POD)
            .toList();
    this.outline = new Outline(text, tokens);
  }

  /** The line on which a package declares a name. Lines count from 1. */
  public OptionalInt lineOf(String packageName, String name) {
    Pattern wanted = Pattern.compile("(?<![\\w$@:])" + Pattern.quote(name) + "(?![\\w:])");
    for (int i = 0; i < tokens.size(); i++) {
      boolean each = DECLARES_EACH.matcher(textOf(i)).matches();
      if ((each || DECLARES_FIRST.matcher(textOf(i)).matches())
          && !textOf(i + 1).equals("=>")
          && outline.packageAt(tokens.get(i).start()).equals(packageName)) {
        int offset = findInArguments(i + 1, wanted, each);
        if (offset >= 0) {
          return OptionalInt.of(
              1 + (int) text.chars().limit(offset).filter(c -> c == '\n').count());
        }
      }
    }
    return OptionalInt.empty();
  }

  /** The offset of a name in the rest of a statement, outside any braces; -1 if it is not there. */
  private int findInArguments(int first, Pattern wanted, boolean inEach) {
    boolean goOn = inEach;
    int braces = 0;
    int brackets = 0;
    for (int i = first; i < tokens.size() && braces >= 0; i++) {
      Token token = tokens.get(i);
      String word = textOf(i);
      braces += word.equals("{") ? 1 : word.equals("}") ? -1 : 0;
      brackets += word.equals("[") ? 1 : word.equals("]") ? -1 : 0;
      // As in "has $_ => (...) for qw(a b)", the names may come last.
      goOn |= token.kind() == Token.Kind.VARIABLE;
      boolean endsArgument = brackets == 0 && (word.equals(",") || word.equals("=>"));
      if (braces == 0 && (word.equals(";") || (endsArgument && !goOn))) {
        break;
      }
      Matcher name = wanted.matcher(word);
      boolean renames = i >= 2 && textOf(i - 2).equals("accessor");
      if ((braces == 0 || renames) && NAMES.contains(token.kind()) && name.find()) {
        return token.start() + name.start();
      }
    }
    return -1;
  }

  private String textOf(int index) {
    return index < tokens.size() ? tokens.get(index).in(text) : ";";
  }
}
