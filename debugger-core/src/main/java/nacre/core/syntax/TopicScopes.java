package nacre.core.syntax;

import static nacre.core.syntax.BracketPairs.CLOSING;
import static nacre.core.syntax.BracketPairs.OPENING;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The stretches of Perl source in which {@code $_}, {@code $a} or {@code $b} is bound anew. */
final class TopicScopes {
  private static final Set<String> LOOPS = Keywords.of("for foreach while given");
  private static final Set<String> LIST_OPERATORS = Keywords.of("map grep sort");
  private static final Set<String> PLAIN_BLOCKS = Keywords.of("do eval try catch finally");

  /**
   * @param block whether it has statements of its own, so that a stop can be known to be inside it
   */
  private record Scope(int start, int end, boolean block) {}

  private final List<Token> tokens;
  private final List<String> words;

  /** For a bracket, the index of its partner. For any other token, its own. */
  private final int[] partners;

  private final List<Scope> scopes = new ArrayList<>();

  /** The tokens include no comments. */
  TopicScopes(String text, List<Token> tokens) {
    this.tokens = tokens;
    words = tokens.stream().map(token -> token.in(text)).toList();
    partners = BracketPairs.partners(tokens.size(), this::word);
    for (int i = 0; i < partners.length; i++) {
      Token.Kind kind = tokens.get(i).kind();
      if (kind == Token.Kind.KEYWORD && LOOPS.contains(word(i))) {
        loop(i);
      } else if (LIST_OPERATORS.contains(word(i))) {
        listOperator(i);
      } else if (kind == Token.Kind.WORD
          && word(i + 1).equals("{")
          && !PLAIN_BLOCKS.contains(word(i))) {
        addBlock(i + 1);
      }
    }
  }

  /** Whether two offsets are sure to be under the same binding. */
  boolean agree(int one, int other) {
    Optional<Scope> scope = innermost(one);
    return scope.equals(innermost(other)) && scope.map(Scope::block).orElse(true);
  }

  private Optional<Scope> innermost(int offset) {
    return scopes.stream()
        .filter(scope -> scope.start() <= offset && offset < scope.end())
        .min(Comparator.comparingInt(scope -> scope.end() - scope.start()));
  }

  private void loop(int keyword) {
    int head = keyword + 1;
    if (word(head).equals("my") || word(head).equals("our") || namesItsVariable(head)) {
      return;
    }
    head += word(head).equals("$_") ? 1 : 0;
    if (word(head).equals("(") && word(partners[head] + 1).equals("{")) {
      addBlock(partners[head] + 1);
      return;
    }
    int before = keyword - 1;
    while (!word(before).equals(";") && !OPENING.contains(word(before))) {
      before = partners[before] - 1;
    }
    scopes.add(new Scope(tokens.get(before + 1).start(), tokens.get(keyword).start(), false));
  }

  private boolean namesItsVariable(int head) {
    return word(head).startsWith("$") && !word(head).equals("$_") && word(head + 1).equals("(");
  }

  private void listOperator(int operator) {
    int first = operator + (word(operator + 1).equals("(") ? 2 : 1);
    if (word(first).equals("{")) {
      addBlock(first);
    } else if (!word(operator).equals("sort")) {
      int after = first;
      while (!word(after).equals(",")
          && !word(after).equals(";")
          && !CLOSING.contains(word(after))) {
        after = partners[after] + 1;
      }
      scopes.add(new Scope(tokens.get(operator).end(), tokens.get(after - 1).end(), false));
    }
  }

  private void addBlock(int brace) {
    scopes.add(new Scope(tokens.get(brace).end(), tokens.get(partners[brace]).end(), true));
  }

  private String word(int index) {
    return index < 0 || index >= words.size() ? ";" : words.get(index);
  }
}
