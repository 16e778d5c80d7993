package nacre.gui.source;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.explain.Lesson;
import nacre.core.syntax.Listing;
import nacre.core.syntax.Outline;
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

  private final Listing listing;
  private final List<Token> comments;
  private final ReadOnlyStyledDocument<Collection<String>, String, Collection<String>> styled;

  LexedText(List<String> given) {
    listing = new Listing(given);
    List<Token> tokens = listing.tokens();
    comments =
        tokens.stream()
            .filter(token -> token.kind() == Token.Kind.COMMENT || token.kind() == Token.Kind.POD)
            .toList();
    styled = colour(tokens);
  }

  Listing listing() {
    return listing;
  }

  List<String> lines() {
    return listing.lines();
  }

  String text() {
    return listing.text();
  }

  /** The text with blanks for its comments and POD, apart from any that an offset is in. */
  String codeAround(int offset) {
    char[] code = text().toCharArray();
    for (Token comment : comments) {
      if (offset <= comment.start() || offset > comment.end()) {
        Arrays.fill(code, comment.start(), comment.end(), ' ');
      }
    }
    return new String(code);
  }

  Outline outline() {
    return listing.outline();
  }

  ReadOnlyStyledDocument<Collection<String>, String, Collection<String>> styled() {
    return styled;
  }

  /** The offset at which a line starts. Lines count from 1. */
  int startOf(int line) {
    return listing.startOf(line);
  }

  int lineAt(int offset) {
    return listing.lineAt(offset);
  }

  /** Where the program is when it is stopped on a line: before all that the line declares. */
  int statementOf(int line) {
    return listing.statementOf(line);
  }

  /** The style sheet blanks a lesson's hint and answer until they are asked for. */
  private static List<String> styleOf(Token token, int line, Optional<Lesson> lesson) {
    if (lesson.isPresent() && lesson.get().hint().covers(line)) {
      return List.of("perl-comment", "lesson-hint");
    } else if (lesson.isPresent() && lesson.get().answer().covers(line)) {
      return List.of("perl-comment", "lesson-answer");
    }
    return STYLES.getOrDefault(token.kind(), List.of());
  }

  private ReadOnlyStyledDocument<Collection<String>, String, Collection<String>> colour(
      List<Token> tokens) {
    List<String> lines = lines();
    ReadOnlyStyledDocumentBuilder<Collection<String>, String, Collection<String>> document =
        new ReadOnlyStyledDocumentBuilder<>(SegmentOps.styledTextOps(), List.of(), lines.size());
    Optional<Lesson> lesson = Lesson.in(lines);
    int next = 0;
    for (int i = 0; i < lines.size(); i++) {
      StyleSpansBuilder<Collection<String>> spans = new StyleSpansBuilder<>();
      int at = startOf(i + 1);
      int end = startOf(i + 2) - 1;
      while (next < tokens.size() && tokens.get(next).start() < end) {
        Token token = tokens.get(next);
        int from = Math.max(at, token.start());
        int to = Math.max(from, Math.min(end, token.end()));
        // Each span is a node to style and lay out, and blanks look the same in any colour.
        List<String> style = styleOf(token, i + 1, lesson);
        spans
            .add(text().substring(at, from).isBlank() ? style : List.of(), from - at)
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
