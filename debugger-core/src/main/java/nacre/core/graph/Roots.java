package nacre.core.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
      int more,
      Arguments arguments) {
    Group with(Arguments passed) {
      return new Group(key, kind, index, title, tag, entries, more, passed);
    }

    boolean isEmpty() {
      return entries.isEmpty() && arguments.values().isEmpty();
    }
  }

  /** What a frame was called with. */
  record Arguments(String heading, List<Argument> values, int more) {
    static final Arguments NONE = new Arguments("", List.of(), 0);
  }

  /**
   * One value of a call.
   *
   * @param index where it is in {@code @_} now; below zero once it has been shifted out
   * @param taker the parameter that took it; else empty
   * @param repeated whether that parameter's arrow is enough, as it is in a calling frame
   */
  record Argument(int index, Value value, String taker, boolean repeated) {}

  private final ProgramState state;
  private final Set<Long> drawn = new HashSet<>();

  private Roots(ProgramState state) {
    this.state = state;
  }

  /**
   * The roots of a graph that is data. {@link PictureRoots} has those of a picture.
   *
   * @param withMain whether the main program is drawn however far out it is
   */
  static List<Group> of(ProgramState state, GraphView view, boolean withMain) {
    return view.focus().isEmpty()
        ? new Roots(state).groups(view, withMain)
        : List.of(group("focus", Card.Kind.ROOTS, 0, "Focus", "", view.focus()));
  }

  private List<Group> groups(GraphView view, boolean withMain) {
    List<Group> groups = new ArrayList<>();
    String home = "main";
    for (Map.Entry<String, Frame> each : frames(state, view, withMain).entrySet()) {
      Frame frame = each.getValue();
      Group group = frame(each.getKey(), frame, variables(frame));
      if (frame.index() == view.frame() || !group.isEmpty()) {
        groups.add(group);
      }
      home = frame.location().packageName();
    }
    List<GraphView.Focus> globals =
        packageVariables(state, home).stream()
            .filter(variable -> leadsSomewhere(variable.value()) && drawn.add(variable.address()))
            .map(variable -> new GraphView.Focus(variable.name(), variable.value()))
            .toList();
    if (!globals.isEmpty()) {
      groups.add(0, ofPackage(home, globals));
    }
    return groups;
  }

  /** By their cards' keys. Outermost first, so that a call adds a card below and moves none. */
  static Map<String, Frame> frames(ProgramState state, GraphView view, boolean withMain) {
    StackPage near = state.stack(view.frame(), FRAMES_SEARCHED);
    List<Frame> stack = near.frames();
    List<Frame> chosen =
        new ArrayList<>(
            stack.stream()
                .filter(frame -> frame.index() == view.frame() || (view.callers() && isOwn(frame)))
                .limit(FRAMES_DRAWN)
                .toList());
    if (withMain && view.callers() && !stack.isEmpty()) {
      outermost(state, near)
          .filter(main -> isOwn(main) && !chosen.contains(main))
          .ifPresent(chosen::add);
    }
    Collections.reverse(chosen);
    Map<String, Frame> frames = new LinkedHashMap<>();
    for (Frame frame : chosen) {
      int height = stack.contains(frame) ? stack.size() - stack.indexOf(frame) : 1;
      frames.put("frame " + height + " " + FrameName.brief(frame), frame);
    }
    return frames;
  }

  static Group frame(String key, Frame frame, List<GraphView.Focus> entries) {
    String tag = "line " + frame.location().line();
    return group(key, Card.Kind.FRAME, frame.index(), FrameName.brief(frame), tag, entries);
  }

  static Group ofPackage(String name, List<GraphView.Focus> entries) {
    return group("package " + name, Card.Kind.ROOTS, 0, name, "package", entries);
  }

  /** Reaching a frame takes perl longer the further out it is, so this asks for few. */
  private static Optional<Frame> outermost(ProgramState state, StackPage near) {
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
      if (isDrawn(variable) && drawn.add(variable.address())) {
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

  static boolean isDrawn(Variable lexical) {
    return lexical.value().kind() != Value.Kind.UNAVAILABLE
        && (lexical.scope() != Variable.Scope.OUR
            || PROGRAM_VARIABLE.matcher(lexical.name()).matches())
        && (lexical.scope() != Variable.Scope.OUTER || lexical.value().target() != null);
  }

  /** Without those that have a meaning to perl. */
  static List<Variable> packageVariables(ProgramState state, String home) {
    return state.symbols(home).stream()
        .flatMap(symbol -> symbol.variables().stream())
        .filter(variable -> PROGRAM_VARIABLE.matcher(variable.name()).matches())
        .toList();
  }

  static boolean leadsSomewhere(Value value) {
    Referent target = value.target();
    return target != null && (value.kind() == Value.Kind.REFERENCE || target.size() > 0);
  }

  private static Group group(
      String key, Card.Kind kind, int index, String title, String tag, List<GraphView.Focus> all) {
    List<GraphView.Focus> shown =
        GraphWalk.referencesFirst(all, VARIABLES_DRAWN, GraphView.Focus::value);
    return new Group(
        key, kind, index, title, tag, shown, all.size() - shown.size(), Arguments.NONE);
  }
}
