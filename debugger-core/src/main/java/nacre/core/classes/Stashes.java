package nacre.core.classes;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/** Reads packages at one stop, without running any of their code. */
public final class Stashes {
  private static final int MOST_SLOTS = 100_000;
  private static final int MOST_TEXT = 4096;

  private final ProgramState state;
  private final Map<String, List<Symbol>> read = new HashMap<>();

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

  /** A package's own subs, by name. Overloaded operators are there as {@code (+} and the like. */
  public Map<String, Referent> subs(String packageName) {
    Map<String, Referent> subs = new TreeMap<>();
    for (Symbol symbol : symbols(packageName)) {
      for (Variable variable : symbol.variables()) {
        Referent target = variable.value().target();
        if (target != null && variable.name().startsWith("&")) {
          subs.put(symbol.name(), target);
        }
      }
    }
    return subs;
  }

  /** The names of a package's subs, which include constants and those that are only declared. */
  Stream<String> subNames(String packageName) {
    return symbols(packageName).stream()
        .filter(
            symbol ->
                symbol.variables().stream().anyMatch(variable -> variable.name().startsWith("&")))
        .map(Symbol::name);
  }

  /** A package that was not recorded has one symbol, whose value is not available. */
  public boolean isKnown(String packageName) {
    return symbols(packageName).stream()
        .flatMap(symbol -> symbol.variables().stream())
        .noneMatch(variable -> variable.address() == 0 && variable.name().equals("$…"));
  }

  List<String> parents(String className) {
    return slots(className, "@ISA").stream().map(slot -> slot.value().text()).toList();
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

  /** A package variable or sub, named with its sigil. */
  public Optional<Value> value(String packageName, String name) {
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
