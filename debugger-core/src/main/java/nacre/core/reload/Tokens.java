package nacre.core.reload;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import nacre.core.syntax.PerlLexer;
import nacre.core.syntax.Token;
import nacre.protocol.message.Reload;

/** The code of a Perl file as tokens, which are known by their indexes. */
sealed class Tokens permits FileParts {
  final String text;

  /** As far as perl reads. */
  final List<String> lines;

  /** What follows {@code __END__} or {@code __DATA__}. */
  final List<String> rest;

  final List<Token> tokens = new ArrayList<>();
  final Numbering numbering;

  private final List<String> words = new ArrayList<>();
  private final int[] lineStarts;

  Tokens(String name, List<String> all) {
    text = String.join("\n", all) + "\n";
    lineStarts = new int[all.size() + 1];
    for (int index = 0; index < all.size(); index++) {
      lineStarts[index + 1] = lineStarts[index] + all.get(index).length() + 1;
    }
    Set<Integer> comments = new HashSet<>();
    int count = all.size();
    for (Token token : PerlLexer.tokens(text)) {
      if (token.kind() == Token.Kind.KEYWORD && token.in(text).matches("__(?:END|DATA)__")) {
        count = lineAt(token.start());
        break;
      } else if (token.kind() == Token.Kind.COMMENT) {
        comments.add(lineAt(token.start()));
      } else if (token.kind() != Token.Kind.POD) {
        tokens.add(token);
        words.add(wordOf(token));
      }
    }
    lines = List.copyOf(all.subList(0, count));
    rest = List.copyOf(all.subList(count, all.size()));
    numbering = new Numbering(name, lines, comments);
  }

  private String wordOf(Token token) {
    String word = token.in(text);
    return switch (token.kind()) {
      case STRING, REGEX -> "'" + word;
      case KEYWORD -> word.startsWith("CORE::") ? word.substring("CORE::".length()) : word;
      default -> word;
    };
  }

  /** Perl that is to be compiled as if it began at a token. */
  Reload.Code code(
      String perl, int token, String packageName, List<Reload.Pragmas> pragmas, int sub) {
    Numbering.Place place = numbering.of(lineOf(token));
    return new Reload.Code(perl, place.file(), place.line(), packageName, pragmas, sub);
  }

  boolean isName(int index) {
    return !word(index).isEmpty()
        && (Character.isLetter(word(index).charAt(0)) || word(index).startsWith("_"));
  }

  private int lineAt(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return found < 0 ? -found - 1 : found + 1;
  }

  int lineOf(int token) {
    return lineAt(tokens.get(token).start());
  }

  /** A token's text. A part of a string is in quotes, so that it is never taken for code. */
  String word(int index) {
    if (index < 0 || index >= tokens.size()) {
      return ";";
    }
    return words.get(index);
  }

  boolean isQuoted(int index) {
    return is(index, Token.Kind.STRING) || is(index, Token.Kind.REGEX);
  }

  boolean is(int index, Token.Kind kind) {
    return index >= 0 && index < tokens.size() && tokens.get(index).kind() == kind;
  }

  boolean isKeyword(int index, String keyword) {
    return is(index, Token.Kind.KEYWORD) && word(index).equals(keyword);
  }

  /** The text from one token to another, inclusive. */
  String between(int from, int to) {
    return text.substring(tokens.get(from).start(), tokens.get(to).end());
  }

  /** The bodies of the here-documents that some tokens open on the line of their last. */
  String hereDocuments(int from, int to) {
    int lineEnd = text.indexOf('\n', tokens.get(to).end());
    boolean opensOne =
        IntStream.rangeClosed(from, to)
            .anyMatch(at -> word(at).startsWith("'<<") && lineOf(at) == lineOf(to));
    int end = lineEnd;
    for (int at = to + 1; opensOne && at < tokens.size() && tokens.get(at).start() <= end; at++) {
      end = Math.max(end, tokens.get(at).end());
    }
    return opensOne ? text.substring(lineEnd, end) : "";
  }

  /** The bracket that closes the one at an index, or -1. */
  int closing(int open) {
    String opener = word(open);
    String closer = opener.equals("{") ? "}" : ")";
    int depth = 0;
    for (int at = open; at < tokens.size(); at++) {
      depth += word(at).equals(opener) ? 1 : word(at).equals(closer) ? -1 : 0;
      if (depth == 0) {
        return at;
      }
    }
    return -1;
  }
}
