package nacre.tests.recording;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/** All that a state shows of the user's own code, as text with no addresses in it. */
final class Picture {
  private final ProgramState state;
  private final Map<Long, Integer> numbers = new HashMap<>();
  private final Deque<Referent> waiting = new ArrayDeque<>();
  private final StringBuilder out = new StringBuilder();

  private Picture(ProgramState state) {
    this.state = state;
  }

  static String of(ProgramState state, List<String> packages) {
    return new Picture(state).draw(packages);
  }

  private String draw(List<String> packages) {
    for (Frame frame : state.stack(0, 1000).frames()) {
      Location at = frame.location();
      line(frame.kind(), at.file(), at.line(), at.packageName(), at.sub(), frame.context());
      // An outer frame keeps the answer that it had while it ran.
      line("  method", frame.index() == 0 && frame.method(), frame.argumentCount(), frame.detail());
      frame.arguments().forEach(argument -> line("  argument", value(argument)));
      if (!frame.library()) {
        state.lexicals(frame.index()).forEach(this::variable);
      }
    }
    for (Variable special : state.specials(0)) {
      if (special.name().equals("@_")) {
        state
            .slots(special.address(), 0, 100, 100)
            .slots()
            .forEach(slot -> line("@_", value(slot.value())));
      } else if (!special.name().equals("$!")) {
        line(special.name(), value(special.value()));
      }
    }
    for (String name : packages) {
      for (Symbol symbol : state.symbols(name)) {
        if (symbol.name().matches("(?!ENV|SIG|INC)\\p{L}\\w*")) {
          symbol.variables().forEach(this::variable);
        }
      }
    }
    while (!waiting.isEmpty()) {
      Referent next = waiting.removeFirst();
      line("#" + numbers.get(next.id()));
      if (!next.type().equals("CODE")
          || !String.valueOf(next.place()).matches("null|/.*|.*defined at.*|\\(eval.*")) {
        state.slots(next.id(), 0, 1000, 1000).slots().stream()
            .sorted(Comparator.comparing(this::rank))
            .forEach(slot -> line("  " + slot.role(), slot.name(), value(slot.value())));
      }
    }
    // Where a string eval was made is known only of those that were seen running.
    return out.toString()
        .replaceAll("(\\(eval \\d+\\))\\[[^]]*]", "$1")
        .replaceAll("eval \\d+|0x\\p{XDigit}+|\\b\\d{13,15}\\b", "ADDRESS");
  }

  /** Keys that are addresses come in another order in each run, so their values order them. */
  private String rank(Slot slot) {
    Referent target = slot.value().target();
    if (!slot.name().matches("\\d{13,15}")) {
      return "";
    }
    return target == null
        ? slot.value().text()
        : state.slots(target.id(), 0, 10, 100).slots().stream()
            .map(part -> part.value().text())
            .toList()
            .toString();
  }

  private void variable(Variable variable) {
    line(
        "  " + variable.name(),
        variable.scope(),
        variable.home(),
        variable.shadowed(),
        value(variable.value()));
  }

  private String value(Value value) {
    Referent target = value.target();
    String text = value.kind() + " " + value.text() + " " + value.length();
    text += value.marks().stream().sorted().toList();
    if (target == null) {
      return text;
    }
    if (numbers.putIfAbsent(target.id(), numbers.size()) == null) {
      waiting.add(target);
    }
    return text + " #" + numbers.get(target.id()) + target.toString().replaceFirst("id=\\d+", "");
  }

  private void line(Object... words) {
    out.append(Arrays.toString(words)).append('\n');
  }
}
