package nacre.core.syntax;

import static nacre.core.syntax.BracketPairs.CLOSING;
import static nacre.core.syntax.BracketPairs.OPENING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import nacre.protocol.data.StatementCall;
import nacre.protocol.data.StatementCalls;
import org.jspecify.annotations.Nullable;

/**
 * Finds in the source the calls that perl has compiled for a statement. Ops have no columns, so
 * calls and tokens of one name are paired in the order in which they run. A name that occurs more
 * or less often than it is called, as one in a string does, gets no place.
 */
public final class CallFinder {
  private static final Set<String> MODIFIERS = Keywords.of("if unless while until for foreach");
  private static final Set<String> COMPOUND =
      Keywords.of("if unless while until for foreach sub method package class BEGIN END {");
  private static final Set<String> CONTINUES = Keywords.of("elsif else continue");
  private static final Set<String> SEQUENCE = Keywords.of("; or and xor");
  private static final Set<String> BEFORE_BLOCK = Keywords.of(") else continue do eval ;");
  private static final Set<String> LIST_OPERATORS = Keywords.of("map grep sort");
  private static final Set<String> NOT_CALLING = Keywords.of("\\ defined exists goto undef");

  /** What stands for a name when a variable or an expression gives the sub or the method. */
  private static final String CODE = "&";

  private static final String DYNAMIC = "$";

  /** A stretch of one line, whose columns count from 0. */
  public record Span(int line, int start, int end) {}

  private record Range(int from, int to) {}

  private record Found(String key, int start, int end) {}

  private final String text;
  private final int[] lineStarts;
  private final int line;
  private final List<String> keys;
  private final List<Token> tokens;

  /** For a bracket, the index of its partner. For any other token, its own. */
  private final int[] partners;

  private CallFinder(List<String> lines, int line, List<String> keys) {
    this.line = line;
    this.keys = keys;
    text = String.join("\n", lines);
    lineStarts = new int[lines.size() + 1];
    for (int i = 0; i < lines.size(); i++) {
      lineStarts[i + 1] = lineStarts[i] + lines.get(i).length() + 1;
    }
    tokens =
        PerlLexer.tokens(text).stream()
            .filter(token -> token.kind() != Token.Kind.COMMENT && token.kind() != Token.Kind.POD)
            .toList();
    partners = BracketPairs.partners(tokens.size(), this::word);
  }

  /** The place of each call of the statement that perl says is on a line, by the call's index. */
  public static Map<Integer, Span> find(List<String> lines, int line, StatementCalls statement) {
    List<String> keys = statement.calls().stream().map(CallFinder::keyOf).toList();
    return new CallFinder(lines, line, keys).places(statement.twinsBefore());
  }

  private static String keyOf(StatementCall call) {
    return switch (call.kind()) {
      case FUNCTION, METHOD -> shortName(call.name());
      case DYNAMIC_METHOD -> DYNAMIC;
      case CODE -> CODE;
    };
  }

  private static String shortName(String name) {
    return name.substring(name.lastIndexOf(':') + 1);
  }

  private Map<Integer, Span> places(int twinsBefore) {
    List<Range> around = new ArrayList<>();
    addStatementsOnLine(new Range(0, tokens.size()), true, around);
    List<Map<Integer, Span>> whole =
        around.stream()
            .filter(range -> lineOf(range.from) == line)
            .map(this::pair)
            .filter(places -> places.size() == keys.size())
            .toList();
    return whole.isEmpty()
        ? around.stream()
            .map(this::pair)
            .reduce(Map.of(), (outer, inner) -> inner.size() >= outer.size() ? inner : outer)
        : whole.get(Math.min(twinsBefore, whole.size() - 1));
  }

  private Map<Integer, Span> pair(Range statement) {
    List<Found> found = new ArrayList<>();
    statement(statement, found);
    Map<Integer, Span> places = new HashMap<>();
    for (String key : Set.copyOf(keys)) {
      List<Found> named = found.stream().filter(each -> each.key.equals(key)).toList();
      int[] calls = IntStream.range(0, keys.size()).filter(i -> keys.get(i).equals(key)).toArray();
      for (int i = 0; named.size() == calls.length && i < calls.length; i++) {
        Found call = named.get(i);
        int at = lineAt(call.start);
        places.put(
            calls[i],
            new Span(
                at,
                call.start - lineStarts[at - 1],
                Math.min(call.end, lineStarts[at] - 1) - lineStarts[at - 1]));
      }
    }
    return places;
  }

  /** Outer ones come first. The braces of a subscript hold none, but may hold a block. */
  private void addStatementsOnLine(Range within, boolean isBlock, List<Range> into) {
    for (Range statement : statementsIn(within)) {
      if (lineOf(statement.from) <= line && line <= lineOf(statement.to - 1)) {
        if (isBlock) {
          into.add(statement);
        }
        for (int i = statement.from; i < statement.to; i = after(i)) {
          if (partners[i] > i) {
            addStatementsOnLine(inside(i), word(i).equals("{") && !isSubscript(i), into);
          }
        }
      }
    }
  }

  private boolean isSubscript(int brace) {
    return word(brace - 1).equals("->") || word(brace - 1).matches("\\$.+");
  }

  private List<Range> statementsIn(Range range) {
    List<Range> statements = new ArrayList<>();
    int start = range.from;
    for (int i = start; i < range.to; i = after(i)) {
      if (word(i).equals(";")
          || after(i) >= range.to
          || (word(i).equals("{") && isCompound(start) && !CONTINUES.contains(word(after(i))))) {
        statements.add(new Range(start, Math.min(after(i), range.to)));
        start = after(i);
      }
    }
    return statements;
  }

  private boolean isCompound(int start) {
    return COMPOUND.contains(word(word(start + 1).equals(":") ? start + 2 : start));
  }

  private void statement(Range range, List<Found> found) {
    int modifier = isCompound(range.from) ? -1 : first(range, i -> isKeyword(i, MODIFIERS));
    if (modifier < 0) {
      expression(range, found);
    } else {
      expression(new Range(modifier + 1, range.to), found);
      expression(new Range(range.from, modifier), found);
    }
  }

  private void expression(Range range, List<Found> found) {
    int split = first(range, i -> word(i).equals(";") || isKeyword(i, SEQUENCE));
    int assignment = first(range, this::isAssignment);
    if (split >= 0) {
      expression(new Range(range.from, split), found);
      expression(new Range(split + 1, range.to), found);
    } else if (assignment >= 0) {
      expression(new Range(assignment + 1, range.to), found);
      terms(new Range(range.from, assignment), found);
    } else {
      terms(range, found);
    }
  }

  /** The lexer splits {@code ==}, {@code =~} and {@code +=} into their characters. */
  private boolean isAssignment(int index) {
    int at = tokens.get(index).start();
    return word(index).equals("=")
        && at > 0
        && "=!<>+-*/.|&%^".indexOf(text.charAt(at - 1)) < 0
        && !text.startsWith("==", at)
        && !text.startsWith("=~", at);
  }

  private void terms(Range range, List<Found> found) {
    int next = range.from;
    while (next < range.to) {
      next = term(next, range.to, found);
    }
  }

  /** Returns the index after it. */
  private int term(int index, int end, List<Found> found) {
    String key = keyAt(index);
    if (key != null) {
      return call(index, key, end, found);
    } else if (isKeyword(index, Set.of("sub", "method"))) {
      int body = first(new Range(index, end), i -> word(i).equals("{"));
      return body < 0 ? end : after(body);
    } else if (tokens.get(index).kind() == Token.Kind.BUILTIN
        && LIST_OPERATORS.contains(word(index))) {
      boolean isClosed = word(index + 1).equals("(");
      listOperator(word(index), isClosed ? inside(index + 1) : new Range(index + 1, end), found);
      return isClosed ? after(index + 1) : end;
    } else if (word(index).equals("{")) {
      block(index, found);
    } else if (partners[index] > index) {
      expression(inside(index), found);
      if (word(index).equals("(")) {
        codeCall(index, found);
      }
    }
    return after(index);
  }

  private @Nullable String keyAt(int index) {
    String word = word(index);
    boolean isVariable = tokens.get(index).kind() == Token.Kind.VARIABLE;
    if (isVariable && word.startsWith("&")) {
      return NOT_CALLING.contains(word(index - 1))
          ? null
          : word.matches("&[\\p{L}_:].*") ? shortName(word.substring(1)) : CODE;
    } else if (isVariable) {
      return word(index - 1).equals("->") && word.startsWith("$") && !word.endsWith("*")
          ? DYNAMIC
          : null;
    }
    boolean isKey =
        word(index + 1).equals("=>")
            || (word(index - 1).equals("{")
                && word(index + 1).equals("}")
                && isSubscript(index - 1));
    return word.matches("[\\p{L}_:][\\p{L}\\w:]*")
            && keys.contains(shortName(word))
            && (!isKey || word(index - 1).equals("->"))
        ? shortName(word)
        : null;
  }

  private int call(int index, String key, int end, List<Found> found) {
    boolean isBare =
        tokens.get(index).kind() != Token.Kind.VARIABLE && !word(index - 1).equals("->");
    int next = index + 1;
    if (word(next).equals("{") && word(index).length() == 1 && !isBare) {
      block(next, found);
      next = after(next);
    }
    if (word(next).equals("(")) {
      expression(inside(next), found);
      next = after(next);
    } else if (isBare
        && next < end
        && (tokens.get(next).kind() != Token.Kind.OPERATOR || OPENING.contains(word(next)))) {
      // A block that comes first is an anonymous sub.
      terms(new Range(word(next).equals("{") ? after(next) : next, end), found);
      next = end;
    }
    found.add(new Found(key, tokens.get(index).start(), tokens.get(index).end()));
    return next;
  }

  private void codeCall(int paren, List<Found> found) {
    Token token = tokens.get(paren);
    if (word(paren - 1).equals("->") && paren > 1) {
      Token first =
          tokens.get(tokens.get(paren - 2).kind() == Token.Kind.VARIABLE ? paren - 2 : paren - 1);
      found.add(new Found(CODE, first.start(), token.end()));
    } else if (CLOSING.contains(word(paren - 1)) && tokens.get(paren - 1).end() == token.start()) {
      found.add(new Found(CODE, token.start(), token.end()));
    }
  }

  /** Its list runs before its block or expression. */
  private void listOperator(String name, Range operands, List<Found> found) {
    boolean hasBlock = word(operands.from).equals("{");
    int list =
        hasBlock
            ? after(operands.from)
            : name.equals("sort") ? -1 : first(operands, i -> word(i).equals(","));
    terms(new Range(Math.max(list, operands.from), operands.to), found);
    if (hasBlock) {
      statementsIn(inside(operands.from)).forEach(inner -> statement(inner, found));
    } else {
      terms(new Range(operands.from, list), found);
    }
  }

  /** As in the agent, a block that is no expression counts only as far as it is on the line. */
  private void block(int brace, List<Found> found) {
    for (Range inner : statementsIn(inside(brace))) {
      if (!BEFORE_BLOCK.contains(word(brace - 1)) || lineOf(inner.from) == line) {
        statement(inner, found);
      }
    }
  }

  /** The first token outside brackets that passes a test, or -1. */
  private int first(Range range, IntPredicate test) {
    for (int i = range.from; i < range.to; i = after(i)) {
      if (test.test(i)) {
        return i;
      }
    }
    return -1;
  }

  private boolean isKeyword(int index, Set<String> words) {
    return tokens.get(index).kind() == Token.Kind.KEYWORD && words.contains(word(index));
  }

  private int after(int index) {
    return Math.max(index, partners[index]) + 1;
  }

  private Range inside(int bracket) {
    return new Range(bracket + 1, partners[bracket]);
  }

  private int lineOf(int index) {
    return lineAt(tokens.get(index).start());
  }

  private int lineAt(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  private String word(int index) {
    if (index < 0 || index >= tokens.size()) {
      return ";";
    }
    Token token = tokens.get(index);
    return token.kind() == Token.Kind.STRING || token.kind() == Token.Kind.REGEX
        ? ""
        : token.in(text);
  }
}
