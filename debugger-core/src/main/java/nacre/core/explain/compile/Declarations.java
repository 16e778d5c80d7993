package nacre.core.explain.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.syntax.Token.Kind;

/** The variables that a file declares, and how far each can be seen. */
final class Declarations {
  /**
   * Its numbers are indexes of tokens.
   *
   * @param from with {@code to}, where it can be seen
   * @param isParameter whether it stands in the brackets after a sub's name
   */
  record Declaration(String name, int token, int from, int to, boolean isParameter) {
    boolean isVisibleAt(int use) {
      return use >= from && use <= to;
    }
  }

  private final Code code;
  private final List<Declaration> all = new ArrayList<>();

  Declarations(Code code) {
    this.code = code;
    for (int i = 0; i < code.size(); i++) {
      if (code.is(i, "my", "our", "state")) {
        add(i + 1, false);
      } else if (code.is(i, "(") && (code.is(i - 1, "sub") || code.is(i - 2, "sub"))) {
        add(i, true);
      }
    }
  }

  Stream<Declaration> all() {
    return all.stream();
  }

  Stream<Declaration> named(String name) {
    return all().filter(each -> each.name.equals(name));
  }

  private void add(int first, boolean isParameter) {
    int last = code.is(first, "(") ? code.partner(first) : first;
    int parent = code.parent(first);
    int from = last;
    int to;
    if (isParameter) {
      to = code.partner(last + 1);
    } else if (code.is(first - 2, "for", "foreach")) {
      to = code.partner(code.partner(last + 1) + 1);
    } else {
      while (parent >= 0 && !code.is(parent, "{") && code.keywordOf(parent) < 0) {
        parent = code.parent(parent);
      }
      to = code.is(parent, "(") ? endOfCompound(code.partner(parent) + 1) : code.partner(parent);
      while (!(code.is(from, ";") && code.parent(from) <= parent) && from != code.partner(parent)) {
        from++;
      }
    }
    int start = from;
    int end = to < 0 ? code.size() : to;
    IntStream.rangeClosed(first, last)
        .filter(i -> code.kind(i) == Kind.VARIABLE)
        .forEach(i -> all.add(new Declaration(code.text(i), i, start, end, isParameter)));
  }

  private int endOfCompound(int brace) {
    int end = code.is(brace, "{") ? code.partner(brace) : -1;
    if (end > 0 && code.is(end + 1, "else")) {
      return endOfCompound(end + 2);
    }
    return end > 0 && code.is(end + 1, "elsif") && code.partner(end + 2) > end
        ? endOfCompound(code.partner(end + 2) + 1)
        : end;
  }
}
