package nacre.core.summary;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.syntax.Listing;
import nacre.core.syntax.Outline;
import nacre.core.value.PerlText;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/** The values to show at the ends of the lines that a frame has run. */
public final class InlineValues {
  private static final int MOST_LINES = 300;
  private static final int MOST_EACH = 4;
  private static final int LONGEST = 44;

  private InlineValues() {}

  /**
   * By line number. These are the frame's lexicals as they are now, so nothing is evaluated. Each
   * stands beside its first and its latest mention.
   */
  public static Map<Integer, String> of(
      Listing listing,
      int line,
      List<Variable> lexicals,
      Optional<Variable> topic,
      Previews previews) {
    Map<String, Value> visible = new HashMap<>();
    for (Variable variable : lexicals) {
      if (!variable.shadowed() && variable.value().kind() != Value.Kind.UNAVAILABLE) {
        visible.putIfAbsent(variable.name(), variable.value());
      }
    }
    Map<String, Integer> first = new HashMap<>();
    Map<String, Integer> latest = new HashMap<>();
    for (Outline.Mention mention :
        listing
            .outline()
            .passed(
                listing.startOf(line - MOST_LINES),
                listing.startOf(line + 1),
                listing.statementOf(line))) {
      first.putIfAbsent(mention.name(), mention.token().start());
      latest.put(mention.name(), mention.token().start());
    }
    previews.brief(first.keySet().stream().map(visible::get).filter(Objects::nonNull).toList());
    Map<Integer, Set<String>> shown = new HashMap<>();
    topic.ifPresent(
        used ->
            shown.put(
                line, new LinkedHashSet<>(Set.of(text(used.name(), used.value(), previews)))));
    Stream.concat(first.entrySet().stream(), latest.entrySet().stream())
        .filter(mention -> visible.containsKey(mention.getKey()))
        // A long preview is what the end of the line cuts off, and not a number.
        .sorted(
            Comparator.comparing(
                    (Map.Entry<String, Integer> mention) ->
                        requireNonNull(visible.get(mention.getKey())).target() != null)
                .thenComparing(Map.Entry.comparingByValue()))
        .forEach(
            mention -> {
              Value value = requireNonNull(visible.get(mention.getKey()));
              shown
                  .computeIfAbsent(
                      listing.lineAt(mention.getValue()), unused -> new LinkedHashSet<>())
                  .add(text(mention.getKey(), value, previews));
            });
    Map<Integer, String> texts = new HashMap<>();
    shown.forEach(
        (at, each) ->
            texts.put(at, each.stream().limit(MOST_EACH).collect(Collectors.joining(", "))));
    return texts;
  }

  private static String text(String name, Value value, Previews previews) {
    return name + " = " + PerlText.oneLine(previews.brief(List.of(value)).get(0), LONGEST);
  }
}
