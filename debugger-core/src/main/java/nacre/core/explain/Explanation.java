package nacre.core.explain;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Words;
import nacre.core.explain.compile.CompileFailure;
import nacre.core.recording.Branch;
import nacre.core.recording.RecordedState;
import nacre.core.recording.Recording;
import nacre.core.selection.Selection;
import nacre.core.selection.Timeline;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.state.ProgramState;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Context;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Referent;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * What Perl is doing at a stop, in plain words. It rests on what was observed, and is silent when
 * that leaves a doubt. Perl in its text stands between backticks.
 *
 * @param sentence empty when there is nothing sure to say
 * @param events what was returned, blessed and destroyed since the recorded step before
 */
public record Explanation(String sentence, List<String> events) {
  public static final Explanation NONE = new Explanation("", List.of());

  public Explanation {
    events = List.copyOf(events);
  }

  /** Of where a selection is, live or in the past. It runs none of the program's code. */
  public static Explanation of(Selection selection) {
    return of(selection, selection::state);
  }

  /** The same, with a live program read through this state of it. */
  public static Explanation of(Selection selection, Supplier<ProgramState> state) {
    Optional<Mistake> uncompiled = CompileFailure.of(selection);
    if (uncompiled.isPresent()) {
      return new Explanation(uncompiled.get().sentence(), List.of());
    }
    Timeline timeline = selection.timeline().filter(Timeline::coversTarget).orElse(null);
    int step = timeline == null ? -1 : timeline.position();
    boolean isRecorded = timeline != null && step >= 0 && step < timeline.recording().size();
    Status status = selection.status();
    boolean isOver =
        !(status instanceof Status.Stopped stopped)
            || stopped.info().reason() == StopInfo.Reason.END;
    if (status instanceof Status.Running || (isOver && !isRecorded)) {
      return NONE;
    } else if (timeline != null && (isOver || timeline.isPast())) {
      return of(timeline.recording(), step);
    }
    Stop stop = status.stop();
    Value thrown = stop.info().thrown();
    if (!isRecorded) {
      return of(StopFacts.of(stop, state.get(), null, -1), thrown, null);
    }
    Branch branch = requireNonNull(timeline).recording().branchAt(step);
    Recording recording = branch.recording();
    int index = branch.indexOf(step);
    Explanation plain =
        of(StopFacts.of(stop, state.get(), recording, index), thrown, recording.state(index));
    return thrown != null ? plain : plain.orTroubleBefore(recording, index);
  }

  /** Of a recorded step. */
  public static Explanation of(Recording whole, int wholeStep) {
    Branch branch = whole.branchAt(wholeStep);
    Recording recording = branch.recording();
    int step = branch.indexOf(wholeStep);
    Optional<Mistake> uncompiled = CompileFailure.of(recording, step);
    if (uncompiled.isPresent()) {
      return new Explanation(uncompiled.get().sentence(), List.of());
    }
    RecordedState state = recording.state(step);
    Value thrown = state.stop().thrown();
    Explanation plain = of(StopFacts.of(recording, step), thrown, state);
    return thrown != null && !plain.sentence.isEmpty()
        ? plain
        : plain.orTroubleBefore(recording, step);
  }

  /** An error that nothing stopped at shows only as what perl wrote about it. */
  private Explanation orTroubleBefore(Recording recording, int step) {
    RecordedState state = recording.state(step);
    if (step == 0 || state.followsGap()) {
      return this;
    }
    return fault(recording, step, state.errors())
        .or(() -> BlessExplainer.explainClassless(recording, step - 1))
        .map(fault -> new Explanation(fault, events))
        .orElse(this);
  }

  /** Why the program has just died or warned, if that was with one of perl's own messages. */
  public static Optional<String> ofDeath(Selection selection, Stop stop) {
    Value thrown = stop.info().thrown();
    Timeline timeline =
        selection
            .timeline()
            .filter(Timeline::coversTarget)
            .filter(each -> each.position() >= 0 && each.position() < each.recording().size())
            .orElse(null);
    if (timeline == null || (thrown == null && stop.info().reason() != StopInfo.Reason.END)) {
      return ofThrown(stop);
    }
    Branch branch = timeline.recording().branchAt(timeline.position());
    Recording recording = branch.recording();
    int step = branch.indexOf(timeline.position());
    if (thrown != null) {
      return ErrorExplainer.explain(
          () -> StopFacts.of(stop, stop.state(), recording, step), thrown.text());
    }
    RecordedState state = recording.state(step);
    return step == 0 || state.followsGap()
        ? Optional.empty()
        : fault(recording, step, state.errors());
  }

  /** The same, from the stop alone. */
  public static Optional<String> ofThrown(Stop stop) {
    return Optional.ofNullable(stop.info().thrown())
        .flatMap(
            thrown ->
                ErrorExplainer.explain(
                    () -> StopFacts.of(stop, stop.state(), null, -1), thrown.text()));
  }

  private static Optional<String> fault(Recording recording, int step, String errors) {
    return ErrorExplainer.explain(() -> StopFacts.of(recording, step - 1), errors);
  }

  private static Explanation of(
      StopFacts facts, @Nullable Value thrown, @Nullable RecordedState recorded) {
    List<StepSnapshot.Event> events = recorded == null ? List.of() : recorded.events();
    List<String> lines = new ArrayList<>(events.stream().map(Explanation::line).toList());
    if (recorded != null && recorded.eventsLeftOut() > 0) {
      lines.add(recorded.eventsLeftOut() + " more events were not recorded.");
    }
    Optional<String> sentence =
        thrown != null
            ? ErrorExplainer.explain(() -> facts, thrown.text())
            : (facts.frames().isEmpty() ? Optional.<String>empty() : BlessExplainer.explain(facts))
                .or(
                    () ->
                        events.stream()
                            .flatMap(event -> describeEvent(facts, event).stream())
                            .findFirst())
                .or(() -> CallExplainer.explain(facts));
    return new Explanation(sentence.orElse(""), lines);
  }

  private static Optional<String> describeEvent(StopFacts facts, StepSnapshot.Event event) {
    Referent target = event.values().size() == 1 ? event.values().get(0).target() : null;
    if (target == null) {
      return Optional.empty();
    }
    String noun = Words.noun(target);
    return switch (event.kind()) {
      case BLESSED ->
          Optional.of(
              "`bless` at line %d put the %s into class %s; the class belongs to the %s, and not to any variable."
                  .formatted(event.line(), noun, target.className(), noun));
      case DESTROYED ->
          Optional.of(target.className() + " was destroyed")
              .filter(what -> !facts.phase().equals("DESTRUCT"))
              .map(
                  what ->
                      "An object of class "
                          + what
                          + ", because its last strong reference had gone.");
      case RETURNED -> closure(facts, event, target);
    };
  }

  private static Optional<String> closure(
      StopFacts facts, StepSnapshot.Event event, Referent code) {
    if (!String.valueOf(code.label()).contains("__ANON__")) {
      return Optional.empty();
    }
    Contents contents =
        facts.state().explore(List.of(code.id()), new Limits(1, 20, 20, 0, true)).get(code.id());
    List<String> held =
        Stream.ofNullable(contents)
            .filter(found -> Objects.equals(found.referent().label(), code.label()))
            .flatMap(found -> found.slots().stream())
            .filter(slot -> slot.value().kind() != Value.Kind.UNAVAILABLE)
            .map(slot -> Words.code(slot.name()))
            .toList();
    return held.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "`%s` returned a closure, which keeps %s alive although the call is over."
                .formatted(event.sub(), Words.listed(held, "and")));
  }

  private static String line(StepSnapshot.Event event) {
    String values =
        event.values().stream().map(ValueText::summary).collect(Collectors.joining(", "))
            + (event.count() > event.values().size() ? ", … (" + event.count() + " in all)" : "");
    return switch (event.kind()) {
      case BLESSED -> "Blessed " + values + " at " + event.file() + ":" + event.line();
      case DESTROYED -> "Destroyed " + values;
      case RETURNED ->
          Words.code(String.valueOf(event.sub()))
              + " returned"
              + switch (requireNonNullElse(event.context(), Context.LIST)) {
                case VOID -> ", in void context";
                case SCALAR -> " " + values;
                case LIST -> " (" + values + ")";
              };
    };
  }
}
