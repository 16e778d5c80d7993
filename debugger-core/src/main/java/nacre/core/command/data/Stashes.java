package nacre.core.command.data;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/** Reads packages for the length of one command, without running any of their code. */
public final class Stashes {
  private static final int MOST_SLOTS = 100_000;
  private static final int MOST_TEXT = 4096;

  private final ProgramState state;
  private final Map<String, List<Symbol>> read = new HashMap<>();

  /**
   * A sub that can be called as a method.
   *
   * @param via the classes that lead to it; empty when it is the class's own
   */
  public record Method(String name, List<String> via) {}

  public Stashes(ProgramState state) {
    this.state = state;
  }

  /** The entries of a package's array or hash, named with its sigil. */
  public List<Slot> slots(String packageName, String variable) {
    return value(packageName, variable).map(Value::target).map(this::slots).orElse(List.of());
  }

  /** A package's {@code $VERSION}, which may be a version object. */
  public Optional<String> version(String packageName) {
    return value(packageName, "$VERSION").flatMap(this::versionText);
  }

  /** The class's own methods, then those of its ancestors, depth first. Each name comes once. */
  public List<Method> methods(String className) {
    Map<String, Method> found = new LinkedHashMap<>();
    Set<String> visited = new HashSet<>();
    collect(className, List.of(), visited, found);
    collect("UNIVERSAL", List.of("UNIVERSAL"), visited, found);
    return List.copyOf(found.values());
  }

  List<String> parents(String className) {
    return slots(className, "@ISA").stream().map(slot -> slot.value().text()).toList();
  }

  private void collect(
      String className, List<String> via, Set<String> visited, Map<String, Method> found) {
    if (!visited.add(className)) {
      return;
    }
    for (Symbol symbol : symbols(className)) {
      if (symbol.variables().stream().anyMatch(variable -> variable.name().startsWith("&"))) {
        found.putIfAbsent(symbol.name(), new Method(symbol.name(), via));
      }
    }
    for (String parent : parents(className)) {
      collect(parent, Stream.concat(via.stream(), Stream.of(parent)).toList(), visited, found);
    }
  }

  private Optional<String> versionText(Value value) {
    Referent object = value.target();
    if (object != null) {
      return slots(object).stream()
          .filter(slot -> slot.name().equals("original"))
          .map(slot -> slot.value().text())
          .findFirst();
    }
    if (value.marks().contains(Mark.VSTRING)) {
      return Optional.of(
          value
              .text()
              .codePoints()
              .mapToObj(Integer::toString)
              .collect(Collectors.joining(".", "v", "")));
    }
    return Optional.of(value.text()).filter(text -> !text.isEmpty());
  }

  private Optional<Value> value(String packageName, String name) {
    return symbols(packageName).stream()
        .flatMap(symbol -> symbol.variables().stream())
        .filter(variable -> variable.name().equals(name))
        .map(Variable::value)
        .findFirst();
  }

  private List<Slot> slots(Referent referent) {
    return state.slots(referent.id(), 0, MOST_SLOTS, MOST_TEXT).slots();
  }

  private List<Symbol> symbols(String packageName) {
    return read.computeIfAbsent(packageName, state::symbols);
  }
}
