package nacre.core.summary;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.classes.Stashes;
import nacre.core.state.ProgramState;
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
  private static final Pattern PACKAGE_VARIABLE =
      Pattern.compile("[$@%](?!(ENV|INC|SIG|ARGV|a|b)$)(::)?\\p{L}[\\w:]*");

  private InlineValues() {}

  /**
   * By line number. These are the frame's variables as they are now, so nothing is evaluated. Each
   * stands beside its first and its latest mention.
   *
   * @param topic {@code $_}, if perl has said that the line uses it
   */
  public static Map<Integer, String> of(
      Listing listing,
      int line,
      ProgramState state,
      int frame,
      Optional<Variable> topic,
      Previews previews) {
    List<Variable> variables = new ArrayList<>(state.lexicals(frame));
    List<Outline.Mention> mentions = passed(listing, line);
    variables.addAll(packageVariables(listing.outline(), mentions, variables, state));
    boolean written =
        frame == 0
            && topic.isEmpty()
            && mentions.stream()
                .filter(
                    mention ->
                        mention.name().equals("$_")
                            && listing.lineAt(mention.token().start()) == line)
                .anyMatch(
                    mention ->
                        listing.outline().isBoundTheSameAt(mention, listing.statementOf(line)));
    return placed(
        listing,
        line,
        variables,
        written
            ? state.specials(0).stream()
                .filter(each -> each.name().equals("$_") && isSet(each.value()))
                .findFirst()
            : topic,
        previews);
  }

  /** Those that no lexical stands for, named as they are written. A name must mean only one. */
  private static List<Variable> packageVariables(
      Outline outline,
      List<Outline.Mention> mentions,
      List<Variable> lexicals,
      ProgramState state) {
    Map<String, Set<String>> homes = new HashMap<>();
    for (Outline.Mention mention : mentions) {
      String name = mention.name();
      if (PACKAGE_VARIABLE.matcher(name).matches() && !outline.isDeclared(mention)) {
        int split = name.lastIndexOf("::");
        homes
            .computeIfAbsent(name, unused -> new HashSet<>())
            .add(
                split < 0
                    ? outline.packageAt(mention.token().start())
                    : split == 1 ? "main" : name.substring(1, split));
      }
    }
    lexicals.forEach(lexical -> homes.remove(lexical.name()));
    homes.values().removeIf(packages -> packages.size() > 1);
    Stashes stashes = new Stashes(state);
    List<Variable> found = new ArrayList<>();
    homes.forEach(
        (name, packages) -> {
          String home = packages.iterator().next();
          stashes
              .value(home, name.charAt(0) + name.substring(1).replaceFirst(".*::", ""))
              .filter(InlineValues::isSet)
              .ifPresent(
                  value ->
                      found.add(new Variable(name, Variable.Scope.PACKAGE, 0, value, home, false)));
        });
    return found;
  }

  private static boolean isSet(Value value) {
    return value.kind() != Value.Kind.UNDEF && value.kind() != Value.Kind.UNAVAILABLE;
  }

  private static List<Outline.Mention> passed(Listing listing, int line) {
    return listing
        .outline()
        .passed(
            listing.startOf(line - MOST_LINES),
            listing.startOf(line + 1),
            listing.statementOf(line));
  }

  private static Map<Integer, String> placed(
      Listing listing,
      int line,
      List<Variable> variables,
      Optional<Variable> topic,
      Previews previews) {
    Map<String, Value> visible = new HashMap<>();
    for (Variable variable : variables) {
      if (!variable.shadowed() && variable.value().kind() != Value.Kind.UNAVAILABLE) {
        visible.putIfAbsent(variable.name(), variable.value());
      }
    }
    Map<String, Integer> first = new HashMap<>();
    Map<String, Integer> latest = new HashMap<>();
    for (Outline.Mention mention : passed(listing, line)) {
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
