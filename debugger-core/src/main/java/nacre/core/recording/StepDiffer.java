package nacre.core.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Turns the agent's snapshots into steps that hold only what changed. */
final class StepDiffer {
  private final ValueDiffer values = new ValueDiffer();
  private final Map<List<StepSnapshot.Binding>, Integer> scopes = new HashMap<>();
  private final Map<Integer, Integer> agentsScopes = new HashMap<>();
  private final Map<String, StepSnapshot.Stash> packages = new HashMap<>();
  private final List<StepSnapshot.Level> stack = new ArrayList<>();
  private List<StepSnapshot.Binding> specials = List.of();
  private String phase = "RUN";
  private boolean started;

  Step next(
      StepSnapshot snapshot, List<Source> sources, @Nullable String out, @Nullable String err) {
    List<Step.Scope> added = new ArrayList<>();
    List<Step.Call> frames = frames(snapshot, added);
    List<StepSnapshot.Binding> specialsNow = requireNonNullElse(snapshot.specials(), specials);
    String phaseNow = requireNonNullElse(snapshot.phase(), phase);
    Step step =
        new Step(
            sources.stream().map(StepDiffer::text).toList(),
            added,
            snapshot.kept(),
            frames,
            snapshot.deeper(),
            specials.equals(specialsNow) ? null : specialsNow,
            values.freed(snapshot),
            values.changes(snapshot),
            snapshot.packages().stream().flatMap(this::table).toList(),
            events(snapshot),
            snapshot.eventsLeftOut(),
            out,
            err,
            phase.equals(phaseNow) ? null : phaseNow,
            // An older Nacre would take the reason FAIL for damage.
            snapshot.failure() == null ? snapshot.reason() : StopInfo.Reason.BREAKPOINT,
            snapshot.thrown(),
            snapshot.catcher(),
            snapshot.failure(),
            snapshot.status(),
            snapshot.statement(),
            started && snapshot.whole(),
            null);
    specials = specialsNow;
    phase = phaseNow;
    started = true;
    return step;
  }

  private static Step.Text text(Source source) {
    SourceFile origin = source.origin();
    return new Step.Text(
        origin.file(), origin.library(), source.lines(), source.breakable(), source.code());
  }

  private List<Step.Call> frames(StepSnapshot snapshot, List<Step.Scope> added) {
    List<Step.Call> frames = new ArrayList<>();
    int depth = snapshot.kept();
    for (StepSnapshot.Level level : snapshot.frames()) {
      frames.add(
          new Step.Call(
              ifNew(level, depth++), level.location().line(), scope(level.variables(), added)));
    }
    StepSnapshot.Top top = snapshot.top();
    if (top != null) {
      if (top.variables() != null) {
        agentsScopes.put(top.scope(), scope(top.variables(), added));
      }
      StepSnapshot.Level call = top.call() == null ? null : ifNew(top.call(), depth);
      frames.add(new Step.Call(call, top.line(), requireNonNull(agentsScopes.get(top.scope()))));
      depth++;
    }
    stack.subList(depth, stack.size()).clear();
    return frames;
  }

  /** Puts a call on the stack. Returns none if the step before had it at this depth. */
  private StepSnapshot.@Nullable Level ifNew(StepSnapshot.Level level, int depth) {
    StepSnapshot.Level call = level.at(Activation.onLine(level.location(), 0), null);
    if (depth < stack.size() && stack.get(depth).equals(call)) {
      return null;
    }
    stack.subList(depth, stack.size()).clear();
    stack.add(call);
    return call;
  }

  private int scope(@Nullable List<StepSnapshot.Binding> variables, List<Step.Scope> added) {
    if (variables == null) {
      return 0;
    }
    Integer number = scopes.get(variables);
    if (number == null) {
      number = scopes.size() + 1;
      scopes.put(variables, number);
      added.add(new Step.Scope(variables));
    }
    return number;
  }

  private Stream<Step.Table> table(StepSnapshot.Stash now) {
    StepSnapshot.Stash old = packages.put(now.name(), now);
    if (now.equals(old)) {
      return Stream.empty();
    }
    Map<String, StepSnapshot.Entry> left = new LinkedHashMap<>();
    if (old != null) {
      old.symbols().forEach(entry -> left.put(entry.name(), entry));
    }
    List<StepSnapshot.Entry> changed = new ArrayList<>(now.symbols());
    changed.removeIf(entry -> entry.equals(left.remove(entry.name())));
    return Stream.of(
        new Step.Table(now.name(), now.file(), now.c3(), changed, List.copyOf(left.keySet())));
  }

  private static List<StepSnapshot.Event> events(StepSnapshot snapshot) {
    List<StepSnapshot.Event> events = new ArrayList<>(snapshot.events());
    for (Referent object : snapshot.destroyed()) {
      Value value = Value.referenceTo(object);
      events.add(
          new StepSnapshot.Event(
              StepSnapshot.Event.Kind.DESTROYED, null, null, 0, null, 0, List.of(value)));
    }
    return events;
  }
}
