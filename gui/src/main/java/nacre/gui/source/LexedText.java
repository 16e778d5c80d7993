package nacre.gui.source;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.syntax.Outline;
import nacre.core.syntax.PerlLexer;
import nacre.core.syntax.Token;
import org.fxmisc.richtext.model.ReadOnlyStyledDocument;
import org.fxmisc.richtext.model.ReadOnlyStyledDocumentBuilder;
import org.fxmisc.richtext.model.SegmentOps;
import org.fxmisc.richtext.model.StyleSpansBuilder;

/** A text with its tokens, colours and outline. It is made off the UI thread. */
final class LexedText {
  private static final Map<Token.Kind, List<String>> STYLES =
      Stream.of(Token.Kind.values())
          .collect(
              Collectors.toMap(
                  kind -> kind,
                  kind ->
                      kind == Token.Kind.WORD || kind == Token.Kind.OPERATOR
                          ? List.<String>of()
                          : List.of("perl-" + kind.name().toLowerCase(Locale.ROOT))));

  private final List<String> lines;
  private final String text;
  private final int[] starts;
  private final Outline outline;
  private final List<Token> comments;
  private final ReadOnlyStyledDocument<Collection<String>, String, Collection<String>> styled;

  LexedText(List<String> given) {
    lines = given.isEmpty() ? List.of("") : List.copyOf(given);
    text = String.join("\n", lines);
    starts = new int[lines.size() + 1];
    for (int i = 0; i < lines.size(); i++) {
      starts[i + 1] = starts[i] + lines.get(i).length() + 1;
    }
    List<Token> tokens = PerlLexer.tokens(text);
    outline = new Outline(text, tokens);
    comments =
        tokens.stream()
            .filter(token -> token.kind() == Token.Kind.COMMENT || token.kind() == Token.Kind.POD)
            .toList();
    styled = colour(tokens);
  }

  List<String> lines() {
    return lines;
  }

  String text() {
    return text;
  }

  /** The text with blanks for its comments and POD, apart from any that an offset is in. */
  String codeAround(int offset) {
    char[] code = text.toCharArray();
    for (Token comment : comments) {
      if (offset <= comment.start() || offset > comment.end()) {
        Arrays.fill(code, comment.start(), comment.end(), ' ');
      }
    }
    return new String(code);
  }

  Outline outline() {
    return outline;
  }

  ReadOnlyStyledDocument<Collection<String>, String, Collection<String>> styled() {
    return styled;
  }

  /** The offset at which a line starts. Lines count from 1. */
  int startOf(int line) {
    return starts[Math.max(0, Math.min(lines.size(), line - 1))];
  }

  int lineAt(int offset) {
    int found = Arrays.binarySearch(starts, offset);
    return Math.min(lines.size(), found >= 0 ? found + 1 : -found - 1);
  }

  /** Where the program is when it is stopped on a line: before all that the line declares. */
  int statementOf(int line) {
    String source = lines.get(Math.max(0, Math.min(lines.size(), line) - 1));
    return startOf(line) + source.length() - source.stripLeading().length();
  }

  private ReadOnlyStyledDocument<Collection<String>, String, Collection<String>> colour(
      List<Token> tokens) {
    ReadOnlyStyledDocumentBuilder<Collection<String>, String, Collection<String>> document =
        new ReadOnlyStyledDocumentBuilder<>(SegmentOps.styledTextOps(), List.of(), lines.size());
    int next = 0;
    for (int i = 0; i < lines.size(); i++) {
      StyleSpansBuilder<Collection<String>> spans = new StyleSpansBuilder<>();
      int at = starts[i];
      int end = starts[i + 1] - 1;
      while (next < tokens.size() && tokens.get(next).start() < end) {
        Token token = tokens.get(next);
        int from = Math.max(at, token.start());
        int to = Math.max(from, Math.min(end, token.end()));
        // Each span is a node to style and lay out, and blanks look the same in any colour.
        List<String> style = STYLES.get(token.kind());
        spans
            .add(text.substring(at, from).isBlank() ? style : List.of(), from - at)
            .add(style, to - from);
        at = to;
        if (token.end() > end) {
          break;
        }
        next++;
      }
      document.addParagraph(List.of(lines.get(i)), spans.add(List.of(), end - at).create());
    }
    return document.build();
  }
}
