package nacre.core.presentation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import nacre.core.session.Stop;
import nacre.core.syntax.CallFinder;
import nacre.core.value.PerlText;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Motion;
import nacre.protocol.data.StatementCall;
import nacre.protocol.data.StatementCalls;
import nacre.protocol.message.Inspect;
import org.jspecify.annotations.Nullable;

/**
 * A call of the current statement, as it is offered for stepping into.
 *
 * @param number its place in the order in which the calls run, from 1
 * @param label such as {@code ->add (2 of 3)}
 * @param span where its name is in the source, if that was found
 */
public record CallChoice(
    int number, StatementCall call, String label, CallFinder.@Nullable Span span) {
  /** Those of the statement that is about to run, given the lines of its file. */
  public static List<CallChoice> at(Stop stop, List<String> lines) {
    StatementCalls statement = stop.ask(new Inspect.CallsHere());
    List<String> written = statement.calls().stream().map(CallChoice::written).toList();
    Map<Integer, CallFinder.Span> spans =
        CallFinder.find(lines, stop.info().location().line(), statement);
    List<CallChoice> choices = new ArrayList<>();
    for (int i = 0; i < written.size(); i++) {
      String name = written.get(i);
      int count = Collections.frequency(written, name);
      String which =
          count == 1
              ? ""
              : " ("
                  + Collections.frequency(written.subList(0, i + 1), name)
                  + " of "
                  + count
                  + ")";
      choices.add(
          new CallChoice(
              i + 1, statement.calls().get(i), PerlText.printable(name) + which, spans.get(i)));
    }
    return choices;
  }

  /** The same with the text that perl compiled, if it has kept any. */
  public static List<CallChoice> at(Stop stop) {
    return at(stop, linesAt(stop));
  }

  private static List<String> linesAt(Stop stop) {
    try {
      return stop.state().source(stop.info().location().file()).lines();
    } catch (DebugException noText) {
      return List.of();
    }
  }

  /** Enters whichever of some calls is reached first. It fails if none of them can be entered. */
  public static Motion enter(List<CallChoice> choices) {
    if (choices.stream().noneMatch(CallChoice::canBeEntered)) {
      throw new DebugException(DebugException.Code.INVALID, choices.get(0).refusal());
    }
    return Motion.into(
        choices.stream().filter(CallChoice::canBeEntered).map(CallChoice::number).toList());
  }

  public boolean canBeEntered() {
    return call.body() != StatementCall.Body.XS && call.body() != StatementCall.Body.EMPTY;
  }

  /** Whether the user means this call by a name, which may be that of the sub that it would run. */
  public boolean isNamed(String typed) {
    String wanted = typed.replaceFirst("^(?:->|&)", "").replaceFirst("(?:->)?\\(\\)$", "");
    return Stream.of(call.name(), call.sub())
        .anyMatch(name -> name != null && (name.equals(wanted) || name.endsWith("::" + wanted)));
  }

  /**
   * The sub that it would run, and why that cannot be entered. It is empty when nothing is known.
   */
  public String target() {
    String sub = PerlText.printable(Objects.requireNonNullElse(call.sub(), ""));
    return switch (call.body()) {
      case XS -> sub + ", written in C (XS)";
      case EMPTY -> sub + ", which has no statement";
      case PERL, UNKNOWN -> sub;
    };
  }

  private String refusal() {
    return PerlText.printable(Objects.requireNonNullElse(call.sub(), call.name()))
        + (call.body() == StatementCall.Body.XS ? " is written in C (XS), so it" : "")
        + " has no statement to stop at.";
  }

  private static String written(StatementCall call) {
    return switch (call.kind()) {
      case FUNCTION -> call.name();
      case METHOD, DYNAMIC_METHOD -> "->" + (call.name().isEmpty() ? "${...}" : call.name());
      case CODE -> (call.name().isEmpty() ? "(...)" : call.name()) + "->()";
    };
  }
}
