package nacre.core.explain.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Causes;
import nacre.core.explain.cause.Diagnosis;
import nacre.core.explain.compile.CompileFailure;
import nacre.core.recording.Recording;
import nacre.core.selection.Selection;
import nacre.protocol.data.DebugException;

/**
 * The likely mistakes of a recorded run, each line once.
 *
 * @param warnings what is known of the warnings whose mistake is in doubt
 * @param hasCode false if the recording has no statements to reason from, as one of stops has not
 */
public record RunReview(List<Mistake> mistakes, List<Diagnosis> warnings, boolean hasCode) {
  private static final int MOST_MESSAGES = 50;

  /** Where two families find a mistake on one line, the earlier knows it better. */
  private static final List<Rules> FAMILIES =
      List.of(
          Arguments.RULES,
          Constructors.RULES,
          Methods.RULES,
          Operators.RULES,
          Comparisons.RULES,
          ScalarContext.RULES,
          ListContext.RULES,
          Returns.RULES,
          Scopes.RULES,
          Unassigned.RULES,
          Keys.RULES,
          Loops.RULES,
          Blocks.RULES,
          SharedReferences.RULES,
          ReferenceLevels.RULES,
          IgnoredResults.RULES,
          Printing.RULES);

  /** What is most often the result of another mistake, and so is told only if none was found. */
  private static final List<Rules.Rule<Site>> SYMPTOMS =
      List.of(Printing::address, UnspokenWarnings::check);

  /** Of the run that a selection is in; none unless its statements are recorded. */
  public static Optional<RunReview> of(Selection selection) {
    return CompileFailure.of(selection)
        .map(mistake -> new RunReview(List.of(mistake), List.of(), true))
        .or(() -> selection.timeline().map(timeline -> of(timeline.recording())))
        .filter(RunReview::hasCode);
  }

  /** Of all its steps so far, but for those that going back has undone. */
  public static RunReview of(Recording whole) {
    if (whole.size() == 0) {
      return new RunReview(List.of(), List.of(), false);
    }
    Recording recording = whole.branchAt(whole.size() - 1).recording();
    int size = recording.size();
    Run run = new Run(recording, size);
    Map<String, Mistake> found = new LinkedHashMap<>();
    Consumer<Mistake> add =
        each -> {
          if (found.values().stream()
              .noneMatch(known -> speaksOf(each, known) && speaksOf(known, each))) {
            found.putIfAbsent(each.file() + ":" + each.line(), each);
          }
        };
    CompileFailure.of(recording, size - 1).ifPresent(add);
    List<Site> sites = run.statementsThatRan().flatMap(Site::nodes).toList();
    List<Call> calls = run.calls().toList();
    List<Diagnosis> messages = messages(recording, size);
    messages.forEach(each -> each.mistake().ifPresent(add));
    for (Rules family : FAMILIES) {
      family.forCalls().forEach(rule -> calls.forEach(call -> check(rule, call).ifPresent(add)));
      family.forNodes().forEach(rule -> sites.forEach(site -> check(rule, site).ifPresent(add)));
    }
    if (found.isEmpty()) {
      sites.stream()
          .flatMap(site -> SYMPTOMS.stream().flatMap(rule -> check(rule, site).stream()))
          .forEach(add);
    }
    return new RunReview(
        found.values().stream()
            .sorted(Comparator.comparing(Mistake::file).thenComparing(Mistake::line))
            .toList(),
        messages.stream().filter(each -> each.mistake().isEmpty()).distinct().toList(),
        run.sites().findAny().isPresent() || !found.isEmpty());
  }

  /** Two findings that each name the other's line are two views of one mistake. */
  private static boolean speaksOf(Mistake one, Mistake other) {
    return one.text().matches("(?s).*\\bline " + other.line() + "\\b.*");
  }

  /** A rule that needs what the recording left out has nothing to say. */
  private static <T> Optional<Mistake> check(Rules.Rule<T> rule, T subject) {
    try {
      return rule.check(subject);
    } catch (DebugException notRecorded) {
      return Optional.empty();
    }
  }

  private static List<Diagnosis> messages(Recording recording, int size) {
    Set<String> seen = new HashSet<>();
    return recording.output(size - 1).stream()
        .filter(text -> text.error() && text.step() > 0)
        .filter(text -> !recording.state(text.step()).followsGap())
        .filter(text -> seen.add(text.text().replaceAll(", <\\S*> \\w+ \\d+", "")))
        .limit(MOST_MESSAGES)
        .flatMap(text -> Causes.at(recording, text.step() - 1, text.text()).stream())
        .toList();
  }

  /** The answer to {@code explain run}, a line for each finding. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>(mistakes.stream().map(Mistake::sentence).toList());
    if (lines.isEmpty()) {
      lines.add("No likely mistakes were seen in this run.");
    }
    warnings.forEach(
        each ->
            lines.add(
                "Perl complained at %s line %d: %s"
                    .formatted(each.file(), each.line(), each.text())));
    return lines;
  }
}
