package nacre.core.graph;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import nacre.core.presentation.FrameName;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Referent;
import nacre.protocol.data.StackPage;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/** Finds the variables that a graph starts from. */
final class Roots {
  private static final int FRAMES_SEARCHED = 40;
  private static final int DEEPEST_MAIN = 10_000;
  private static final int FRAMES_DRAWN = 5;
  private static final int VARIABLES_DRAWN = 30;
  private static final Pattern PROGRAM_VARIABLE =
      Pattern.compile("[$@%](?!(ISA|INC|ENV|SIG|ARGV|EXPORT\\w*|VERSION|AUTOLOAD|a|b)$)\\p{L}\\w*");

  /** The makings of a root card. */
  record Group(
      String key,
      Card.Kind kind,
      int index,
      String title,
      String tag,
      List<GraphView.Focus> entries,
      int more) {}

  private final ProgramState state;
  private final Set<Long> drawn = new HashSet<>();

  private Roots(ProgramState state) {
    this.state = state;
  }

  /**
   * @param withMain whether the main program is drawn however far out it is
   */
  static List<Group> of(ProgramState state, GraphView view, boolean withMain) {
    return view.focus().isEmpty()
        ? new Roots(state).frames(view, withMain)
        : List.of(group("focus", Card.Kind.ROOTS, 0, "Focus", "", view.focus()));
  }

  /** Outermost first, so that a call adds a card below the others and moves none. */
  private List<Group> frames(GraphView view, boolean withMain) {
    StackPage near = state.stack(view.frame(), FRAMES_SEARCHED);
    List<Frame> stack = near.frames();
    List<Frame> chosen =
        new ArrayList<>(
            stack.stream()
                .filter(frame -> frame.index() == view.frame() || (view.callers() && isOwn(frame)))
                .limit(FRAMES_DRAWN)
                .toList());
    if (withMain && view.callers() && !stack.isEmpty()) {
      outermost(near).filter(main -> isOwn(main) && !chosen.contains(main)).ifPresent(chosen::add);
    }
    List<Group> groups = new ArrayList<>();
    for (int i = chosen.size() - 1; i >= 0; i--) {
      Frame frame = chosen.get(i);
      List<GraphView.Focus> entries = variables(frame);
      if (i == 0 || !entries.isEmpty()) {
        int height = stack.contains(frame) ? stack.size() - stack.indexOf(frame) : 1;
        String title = FrameName.brief(frame);
        String tag = "line " + frame.location().line();
        groups.add(
            group(
                "frame " + height + " " + title,
                Card.Kind.FRAME,
                frame.index(),
                title,
                tag,
                entries));
      }
    }
    String home = stack.isEmpty() ? "main" : stack.get(0).location().packageName();
    List<GraphView.Focus> globals = globals(home);
    if (!globals.isEmpty()) {
      groups.add(0, group("package " + home, Card.Kind.ROOTS, 0, home, "package", globals));
    }
    return groups;
  }

  /** Reaching a frame takes perl longer the further out it is, so this asks for few. */
  private Optional<Frame> outermost(StackPage near) {
    Frame known = near.frames().get(near.frames().size() - 1);
    boolean hasMore = near.more();
    for (int stride = FRAMES_SEARCHED; hasMore && stride > 0 && known.index() < DEEPEST_MAIN; ) {
      StackPage page = state.stack(known.index() + stride, 1);
      if (page.frames().isEmpty()) {
        stride /= 2;
      } else {
        known = page.frames().get(0);
        hasMore = page.more();
        stride *= 2;
      }
    }
    return Optional.of(known).filter(frame -> frame.kind() == Frame.Kind.MAIN);
  }

  private static boolean isOwn(Frame frame) {
    return !frame.library() && frame.kind() != Frame.Kind.EVAL_BLOCK;
  }

  private List<GraphView.Focus> variables(Frame frame) {
    List<GraphView.Focus> entries = new ArrayList<>();
    Set<Long> named = new HashSet<>();
    for (Variable variable : state.lexicals(frame.index())) {
      if (variable.value().kind() != Value.Kind.UNAVAILABLE
          && (variable.scope() != Variable.Scope.OUR
              || PROGRAM_VARIABLE.matcher(variable.name()).matches())
          && (variable.scope() != Variable.Scope.OUTER || variable.value().target() != null)
          && drawn.add(variable.address())) {
        entries.add(0, new GraphView.Focus(variable.name(), variable.value()));
        Referent target = variable.value().target();
        named.add(target == null ? 0 : target.id());
      }
    }
    for (int i = frame.arguments().size() - 1; i >= 0; i--) {
      Value argument = frame.arguments().get(i);
      Referent target = argument.target();
      if (target != null && !named.contains(target.id())) {
        entries.add(0, new GraphView.Focus("$_[" + i + "]", argument));
      }
    }
    return entries;
  }

  private List<GraphView.Focus> globals(String home) {
    return state.symbols(home).stream()
        .flatMap(symbol -> symbol.variables().stream())
        .filter(variable -> PROGRAM_VARIABLE.matcher(variable.name()).matches())
        .filter(variable -> leadsSomewhere(variable.value()) && drawn.add(variable.address()))
        .map(variable -> new GraphView.Focus(variable.name(), variable.value()))
        .toList();
  }

  private static boolean leadsSomewhere(Value value) {
    Referent target = value.target();
    return target != null && (value.kind() == Value.Kind.REFERENCE || target.size() > 0);
  }

  private static Group group(
      String key, Card.Kind kind, int index, String title, String tag, List<GraphView.Focus> all) {
    List<GraphView.Focus> shown =
        GraphWalk.referencesFirst(all, VARIABLES_DRAWN, GraphView.Focus::value);
    return new Group(key, kind, index, title, tag, shown, all.size() - shown.size());
  }
}
