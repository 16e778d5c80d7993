package nacre.gui.source;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import nacre.core.selection.Selection;
import nacre.core.syntax.Outline;
import nacre.core.value.PerlText;
import nacre.gui.value.ResultRows;
import nacre.gui.value.TreeRow;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect;

/**
 * The variable, or the path into one, that a place in the source names.
 *
 * @param mentions the variables in it
 */
record ExpressionAtCaret(String perl, List<Outline.Mention> mentions) {
  private static final String KEY = "-?\\w+|'[^'\\\\]*'|\"[^\"\\\\$@]*\"|\\$\\w+";
  static final Pattern SUBSCRIPT =
      Pattern.compile("(?:->)?(?:\\{\\s*(?:" + KEY + ")\\s*}|\\[\\s*(?:-?\\d+|\\$\\w+)\\s*])");
  private static final Pattern VARIABLE_KEY =
      Pattern.compile("(?<=[{\\[])\\s*(\\$\\w+)\\s*(?=[}\\]])");
  private static final Pattern CAPTURE = Pattern.compile("\\$[1-9]\\d*");

  /** On a subscript, the path up to and including it. */
  static Optional<ExpressionAtCaret> at(LexedText listing, int offset) {
    Outline outline = listing.outline();
    Optional<Outline.Mention> direct = outline.mentionAt(offset);
    if (direct.isPresent()) {
      return direct.map(mention -> new ExpressionAtCaret(mention.name(), List.of(mention)));
    }
    String text = listing.text();
    for (int start = listing.startOf(listing.lineAt(offset)); start < offset; start++) {
      Outline.Mention root =
          text.charAt(start) == '$' ? outline.mentionAt(start).orElse(null) : null;
      if (root != null && root.token().start() == start) {
        int end = root.token().end();
        Matcher subscript = SUBSCRIPT.matcher(text);
        while (end <= offset && subscript.region(end, text.length()).lookingAt()) {
          end = subscript.end();
        }
        if (end > offset) {
          List<Outline.Mention> all =
              IntStream.range(start, end)
                  .mapToObj(outline::mentionAt)
                  .flatMap(Optional::stream)
                  .distinct()
                  .toList();
          return Optional.of(new ExpressionAtCaret(text.substring(start, end), all));
        }
      }
    }
    return Optional.empty();
  }

  /** Reads it without running any code; none if perl cannot do that. */
  Optional<TreeRow> read(Selection selection, int frame) {
    if (CAPTURE.matcher(perl).matches()) {
      return selection.state().specials(frame).stream()
          .filter(special -> special.name().equals(perl))
          .findFirst()
          .map(TreeRow::of);
    }
    String path = perl;
    if (mentions.size() > 1) {
      path =
          VARIABLE_KEY
              .matcher(perl)
              .replaceAll(key -> Matcher.quoteReplacement(literal(selection, frame, key.group(1))));
    }
    Evaluation result = selection.stop().evaluate(frame, path, Inspect.Evaluate.Mode.PATH);
    return result.error() == null
        ? Optional.of(ResultRows.row(perl, result).opened(true))
        : Optional.empty();
  }

  private static String literal(Selection selection, int frame, String variable) {
    return selection.stop().evaluate(frame, variable, Inspect.Evaluate.Mode.PATH).values().stream()
        .filter(
            value ->
                !value.isTruncated()
                    && (value.kind() == Value.Kind.NUMBER || value.kind() == Value.Kind.STRING))
        .map(
            value ->
                value.text().matches("0|-?[1-9]\\d*")
                    ? value.text()
                    : PerlText.literal(value.text()))
        .findFirst()
        .orElse(variable);
  }
}
