package nacre.core.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/** The root cards of a picture: the packages' variables, and each frame with its {@code @_}. */
final class PictureRoots {
  private static final int PACKAGES_READ = 8;
  private static final int ARGUMENTS_DRAWN = 12;

  private final ProgramState state;
  private final SourceFacts.Cache sources;
  private final Set<Long> drawn = new HashSet<>();
  private final Map<String, List<GraphView.Focus>> globals = new LinkedHashMap<>();

  PictureRoots(ProgramState state, SourceFacts.Cache sources) {
    this.state = state;
    this.sources = sources;
  }

  List<Roots.Group> of(GraphView view) {
    Map<String, Frame> frames = Roots.frames(state, view, true);
    List<Roots.Group> calls = new ArrayList<>();
    globals.put("main", new ArrayList<>());
    frames.forEach(
        (key, frame) -> {
          Roots.Group group =
              Roots.frame(key, frame, variables(frame))
                  .with(arguments(frame, frame.index() == view.frame()));
          if (frame.index() == view.frame() || !group.isEmpty()) {
            calls.add(group);
          }
        });
    List<Frame> innermostFirst = new ArrayList<>(frames.values());
    Collections.reverse(innermostFirst);
    addPackageVariables(innermostFirst);
    innermostFirst.stream()
        .limit(1)
        .filter(frame -> frame.index() == 0 && !frame.library())
        .forEach(frame -> addTopic());
    List<Roots.Group> groups = new ArrayList<>();
    globals.forEach((home, entries) -> groups.add(Roots.ofPackage(home, entries)));
    groups.removeIf(Roots.Group::isEmpty);
    groups.addAll(calls);
    return groups;
  }

  /** An {@code our} variable is its package's, and goes on that card. */
  private List<GraphView.Focus> variables(Frame frame) {
    List<GraphView.Focus> entries = new ArrayList<>();
    List<Variable> lexicals = new ArrayList<>(state.lexicals(frame.index()));
    Collections.reverse(lexicals);
    for (Variable variable : lexicals) {
      if (Roots.isDrawn(variable) && drawn.add(variable.address())) {
        String home = variable.scope() == Variable.Scope.OUR ? variable.home() : null;
        (home == null ? entries : globalsOf(home))
            .add(new GraphView.Focus(variable.name(), variable.value()));
      }
    }
    return entries;
  }

  /**
   * Of the frames' packages and those in the same files, the variables that those files name. Where
   * the text is not read, those that lead somewhere.
   */
  private void addPackageVariables(List<Frame> frames) {
    Set<String> homes = new LinkedHashSet<>();
    String current = frames.isEmpty() ? "main" : frames.get(0).location().packageName();
    boolean unread = frames.isEmpty() || sources.of(state, frames.get(0)).lines().isEmpty();
    homes.add(current);
    List<SourceFacts> files = new ArrayList<>();
    for (Frame frame : frames.stream().filter(frame -> !frame.library()).toList()) {
      files.add(sources.of(state, frame));
      homes.add(frame.location().packageName());
    }
    files.forEach(file -> homes.addAll(file.packages()));
    for (String home : homes.stream().limit(PACKAGES_READ).sorted().toList()) {
      for (Variable variable : Roots.packageVariables(state, home)) {
        Value value = variable.value();
        boolean named =
            files.stream().anyMatch(file -> file.names().contains(variable.name().substring(1)));
        boolean wanted =
            Roots.leadsSomewhere(value)
                ? named || (unread && home.equals(current))
                : named && (value.kind() == Value.Kind.NUMBER || value.kind() == Value.Kind.STRING);
        if (wanted && drawn.add(variable.address())) {
          globalsOf(home).add(new GraphView.Focus(variable.name(), value));
        }
      }
    }
  }

  /** Only the innermost frame is sure to see the value that {@code $_} has now. */
  private void addTopic() {
    special(0, "$_")
        .filter(value -> value.kind() != Value.Kind.UNDEF && value.kind() != Value.Kind.UNAVAILABLE)
        .ifPresent(value -> globalsOf("main").add(new GraphView.Focus("$_", value)));
  }

  private Roots.Arguments arguments(Frame frame, boolean chosen) {
    if (frame.kind() != Frame.Kind.SUB || frame.argumentCount() <= 0) {
      return Roots.Arguments.NONE;
    }
    Parameters parameters = Parameters.of(frame, sources.of(state, frame));
    Map<String, Value> declared = new HashMap<>();
    state.lexicals(frame.index()).stream()
        .filter(variable -> variable.scope() == Variable.Scope.MY)
        .forEach(variable -> declared.put(variable.name(), variable.value()));
    long gone =
        frame.argumentCount()
            - special(frame.index(), "@_").map(Value::target).map(Referent::size).orElse(0L);
    // Once anything but those shifts has changed @_, all that is known is what it was.
    boolean followed = gone >= 0 && gone <= parameters.shifts();
    List<Roots.Argument> passed = new ArrayList<>();
    for (Value value : frame.arguments().stream().limit(ARGUMENTS_DRAWN).toList()) {
      String taker = parameters.taker(passed.size());
      Value taken = declared.get(taker);
      passed.add(
          new Roots.Argument(
              passed.size() - (followed ? (int) gone : 0),
              value,
              taken == null ? "" : taker,
              !chosen
                  && taken != null
                  && value.target() != null
                  && value.target().equals(taken.target())));
    }
    return new Roots.Arguments(
        followed ? "@_" : "@_ as passed", passed, frame.argumentCount() - passed.size());
  }

  private Optional<Value> special(int frame, String name) {
    return state.specials(frame).stream()
        .filter(variable -> variable.name().equals(name))
        .map(Variable::value)
        .findFirst();
  }

  private List<GraphView.Focus> globalsOf(String home) {
    return globals.computeIfAbsent(home, unused -> new ArrayList<>());
  }
}
