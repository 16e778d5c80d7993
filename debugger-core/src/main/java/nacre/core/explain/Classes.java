package nacre.core.explain;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Symbol;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import org.jspecify.annotations.Nullable;

/** What the symbol tables of a scene say about methods. */
final class Classes {
  private static final int MOST_ANCESTORS = 50;

  /** A search for a method: the classes that did not have it, and the one that did. */
  record Search(List<String> passed, @Nullable String owner, @Nullable Referent sub) {}

  private final StopFacts facts;
  private final Map<String, List<Symbol>> tables = new HashMap<>();

  Classes(StopFacts facts) {
    this.facts = facts;
  }

  /**
   * Nothing when a class on the way is not known.
   *
   * @param above whether to start after the class itself, as {@code SUPER::} does
   */
  Optional<Search> find(String className, String method, boolean above) {
    List<String> order = order(className);
    List<String> passed = new ArrayList<>();
    for (String each : order.subList(above ? Math.min(1, order.size()) : 0, order.size())) {
      if (!isKnown(each)) {
        return Optional.empty();
      }
      Referent sub = variable(each, "&" + method).map(Value::target).orElse(null);
      if (sub != null) {
        return Optional.of(new Search(passed, each, sub));
      }
      passed.add(each);
    }
    return order.isEmpty() ? Optional.empty() : Optional.of(new Search(passed, null, null));
  }

  /** A class's own subs, by name. Overloaded operators are there as {@code (+} and the like. */
  Map<String, Referent> subs(String className) {
    Map<String, Referent> subs = new TreeMap<>();
    for (Symbol symbol : table(className)) {
      for (Variable variable : symbol.variables()) {
        Referent target = variable.value().target();
        if (target != null && variable.name().startsWith("&")) {
          subs.put(symbol.name(), target);
        }
      }
    }
    return subs;
  }

  Optional<Value> variable(String className, String name) {
    return table(className).stream()
        .flatMap(symbol -> symbol.variables().stream())
        .filter(variable -> variable.name().equals(name))
        .map(Variable::value)
        .findFirst();
  }

  /** The class and its ancestors as perl searches them; empty when that cannot be told. */
  List<String> order(String className) {
    List<String> order = new ArrayList<>();
    boolean forks = false;
    Deque<String> todo = new ArrayDeque<>(List.of(className));
    while (!todo.isEmpty() && order.size() < MOST_ANCESTORS) {
      String next = todo.removeFirst();
      if (!order.contains(next)) {
        order.add(next);
        List<String> parents = parents(next);
        forks |= parents.size() > 1;
        for (int i = parents.size() - 1; i >= 0; i--) {
          todo.addFirst(parents.get(i));
        }
      }
    }
    if (!todo.isEmpty() || (forks && !order.stream().allMatch(this::isKnown))) {
      return List.of();
    }
    return forks && facts.isC3().test(className) ? c3(className, order.size()) : order;
  }

  private List<String> c3(String className, int depth) {
    List<String> order = new ArrayList<>(List.of(className));
    List<List<String>> lists = new ArrayList<>();
    if (depth > 0) {
      parents(className).forEach(parent -> lists.add(c3(parent, depth - 1)));
      lists.add(new ArrayList<>(parents(className)));
    }
    for (lists.removeIf(List::isEmpty); !lists.isEmpty(); lists.removeIf(List::isEmpty)) {
      Optional<String> next =
          lists.stream()
              .map(list -> list.get(0))
              .filter(head -> lists.stream().noneMatch(list -> list.indexOf(head) > 0))
              .findFirst();
      if (next.isEmpty()) {
        return new ArrayList<>();
      }
      order.add(next.get());
      lists.forEach(list -> list.remove(next.get()));
    }
    return order;
  }

  private List<String> parents(String className) {
    return variable(className, "@ISA").map(Value::target).stream()
        .flatMap(isa -> facts.state().slots(isa.id(), 0, MOST_ANCESTORS, 300).slots().stream())
        .map(slot -> slot.value().text())
        .toList();
  }

  /** A package that was not recorded has one symbol, whose value is not available. */
  private boolean isKnown(String className) {
    return table(className).stream()
        .flatMap(symbol -> symbol.variables().stream())
        .noneMatch(variable -> variable.address() == 0 && variable.name().equals("$…"));
  }

  private List<Symbol> table(String className) {
    return tables.computeIfAbsent(className, facts.state()::symbols);
  }
}
