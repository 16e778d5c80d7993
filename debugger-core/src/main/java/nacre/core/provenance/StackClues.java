package nacre.core.provenance;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import nacre.core.code.ProgramCode;
import nacre.core.code.Statement;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlText;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.Value;

/** What the stack and the code can tell of a value's origin, in a run that is not recorded. */
public final class StackClues {
  private static final int MOST_FRAMES = 50;
  private static final int MOST_STATEMENTS = 8;

  private StackClues() {}

  /** Sentences about the value that a path has in a frame. */
  public static List<String> of(ProgramState state, int frame, String path, Value value) {
    List<String> clues = new ArrayList<>();
    List<Frame> frames = state.stack(frame, MOST_FRAMES).frames();
    for (Frame each : frames) {
      List<Value> passed = each.arguments();
      int index =
          IntStream.range(0, passed.size())
              .filter(at -> Values.isSame(Values.known(passed.get(at)), Values.known(value)))
              .findFirst()
              .orElse(-1);
      int outer = frames.indexOf(each) + 1;
      if (index >= 0 && outer < frames.size()) {
        Location caller = frames.get(outer).location();
        clues.add(
            "%s was passed to %s as $_[%d], at %s line %d."
                .formatted(
                    value.target() == null ? "An equal value" : "The same reference",
                    each.location().sub(),
                    index,
                    caller.file(),
                    caller.line()));
      } else if (each.argumentCount() >= 0) {
        break;
      }
    }
    if (!frames.isEmpty()) {
      clues.addAll(assignments(state, frames.get(0).location(), path));
    }
    return clues;
  }

  /** The statements of the frame's sub that assign to the path as it is written. */
  private static List<String> assignments(ProgramState state, Location place, String path) {
    ProgramCode code = new ProgramCode(state);
    List<Statement> here = code.at(place);
    if (here.isEmpty()) {
      return List.of();
    }
    Expr body = here.get(0).body();
    return code.in(place.file()).stream()
        .filter(statement -> Steps.isSameNode(statement.body(), body))
        .flatMap(
            statement ->
                statement
                    .nodes()
                    .filter(node -> node.is(Expr.Kind.ASSIGNMENT))
                    .filter(node -> assigns(statement, node.kid(0), path))
                    .map(
                        node ->
                            "It may have been assigned at %s line %d: %s"
                                .formatted(
                                    statement.file(),
                                    statement.line(),
                                    PerlText.oneLine(statement.text(node), 80))))
        .limit(MOST_STATEMENTS)
        .toList();
  }

  private static boolean assigns(Statement statement, Expr target, String path) {
    return target.is(Expr.Kind.LIST)
        ? target.kids().stream().anyMatch(each -> assigns(statement, each, path))
        : statement.text(target).replaceFirst("^(my|our|local) ", "").equals(path);
  }
}
