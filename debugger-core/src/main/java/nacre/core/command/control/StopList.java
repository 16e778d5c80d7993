package nacre.core.command.control;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.presentation.CheckpointChoice;
import nacre.core.recording.RecordedState;
import nacre.core.selection.Selection;
import nacre.core.selection.Timeline;
import nacre.core.session.Checkpoint;
import nacre.core.session.Checkpoints;
import nacre.core.session.Stop;
import nacre.core.state.ProgramState;
import nacre.core.summary.ClassRules;
import nacre.core.summary.Previews;
import nacre.core.value.PerlText;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Variable;

/** The rows of {@code rewind list}. Stops at one place show the variables in which they differ. */
final class StopList {
  private static final int MOST_READ = 50;
  private static final int MOST_SHOWN = 3;
  private static final int LONGEST_VALUE = 40;

  private final Checkpoints kept;
  private final Optional<Timeline> timeline;
  private final Map<Checkpoint, Integer> steps = new HashMap<>();
  private final Map<Checkpoint, Map<String, String>> variables = new HashMap<>();

  StopList(Selection selection) {
    kept = CheckpointChoice.keptBy(selection);
    timeline = selection.timeline();
    kept.steps().forEach(step -> kept.atStep(step).ifPresent(stop -> steps.put(stop, step)));
  }

  /** The latest first, each with the number that {@code rewind} takes. */
  List<String> rows() {
    List<Checkpoint> earlier = kept.earlier();
    List<String> rows = new ArrayList<>();
    for (Checkpoint stop : earlier) {
      String sub = stop.location().sub();
      String values =
          differences(
              stop, earlier.stream().filter(other -> place(other).equals(place(stop))).toList());
      rows.add(
          (rows.size() + 1)
              + "\t"
              + place(stop)
              + (sub == null ? "" : " in " + sub)
              + (steps.containsKey(stop) ? ", step " + (steps.get(stop) + 1) : "")
              + (values.isEmpty() ? "" : "\t" + values));
    }
    return rows;
  }

  private static String place(Checkpoint stop) {
    return CheckpointChoice.place(stop.location());
  }

  private String differences(Checkpoint stop, List<Checkpoint> alike) {
    return alike.size() < 2
        ? ""
        : variables(stop).entrySet().stream()
            .filter(variable -> differs(variable, alike))
            .limit(MOST_SHOWN)
            .map(each -> each.getKey() + " = " + PerlText.oneLine(each.getValue(), LONGEST_VALUE))
            .collect(joining(", "));
  }

  private boolean differs(Map.Entry<String, String> variable, List<Checkpoint> alike) {
    return alike.stream()
        .flatMap(other -> Stream.ofNullable(variables(other).get(variable.getKey())))
        .anyMatch(value -> !value.equals(variable.getValue()));
  }

  private Map<String, String> variables(Checkpoint stop) {
    return variables.computeIfAbsent(stop, this::read);
  }

  /** Opening a copy would close the one that the past is running Perl in. */
  private Map<String, String> read(Checkpoint stop) {
    Integer step = steps.get(stop);
    try {
      if (step != null && timeline.isPresent()) {
        RecordedState past = timeline.get().recording().state(step);
        return read(past, Previews.of(past, ClassRules.read()));
      } else if (timeline.filter(Timeline::isPast).isPresent()) {
        return Map.of();
      }
      Stop copy = kept.open(stop);
      return read(copy.state(), Previews.at(copy));
    } catch (DebugException gone) {
      return Map.of();
    }
  }

  /** A loop's own variable is likely to be {@code $_}, or among the last that were declared. */
  private static Map<String, String> read(ProgramState state, Previews previews) {
    List<Variable> specials = state.specials(0);
    List<Variable> visible =
        Stream.of(named(specials, "$_"), state.lexicals(0).stream(), named(specials, "@_"))
            .flatMap(each -> each)
            .filter(variable -> !variable.shadowed())
            .limit(MOST_READ)
            .toList();
    List<String> texts = previews.of(visible.stream().map(Variable::value).toList());
    Map<String, String> found = new LinkedHashMap<>();
    for (int i = 0; i < visible.size(); i++) {
      found.putIfAbsent(visible.get(i).name(), texts.get(i));
    }
    return found;
  }

  private static Stream<Variable> named(List<Variable> variables, String name) {
    return variables.stream().filter(variable -> variable.name().equals(name));
  }
}
