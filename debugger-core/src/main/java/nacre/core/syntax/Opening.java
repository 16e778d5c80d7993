package nacre.core.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What some Perl seems to have begun and not ended. Only perl can be sure, since it knows the subs.
 *
 * @param text how it begins, such as a bracket or {@code <<END}
 * @param isQuote whether the next line would be text, and not code
 */
public record Opening(String text, boolean isQuote) {
  private static final Set<String> NEEDS_BLOCK =
      Set.of("for", "foreach", "while", "until", "if", "unless");

  /** The innermost one. There is none after a wrong bracket, which no further line could mend. */
  public static Optional<Opening> in(String perl) {
    Scanner read = PerlLexer.read(perl + "\n", true);
    List<Token> code =
        read.tokens.stream().filter(token -> token.kind() != Token.Kind.COMMENT).toList();
    Deque<String> open = new ArrayDeque<>();
    boolean hasBlock = false;
    for (Token token : code) {
      String sign = token.kind() == Token.Kind.OPERATOR ? token.in(read.text) : " ";
      int closes = ")]}".indexOf(sign);
      if ("([{".contains(sign)) {
        hasBlock |= open.isEmpty() && sign.equals("{");
        open.push(sign);
      } else if (closes >= 0 && !"([{".substring(closes, closes + 1).equals(open.poll())) {
        return Optional.empty();
      }
    }
    if (read.unclosed != null) {
      return Optional.of(new Opening(read.unclosed, true));
    } else if (!open.isEmpty()) {
      return Optional.of(new Opening(open.getFirst(), false));
    }
    // The head of a loop or condition whose brace is on the next line.
    return hasBlock || code.isEmpty() || !code.get(code.size() - 1).in(read.text).equals(")")
        ? Optional.empty()
        : Optional.of(code.get(0).in(read.text))
            .filter(NEEDS_BLOCK::contains)
            .map(word -> new Opening(word, false));
  }
}
