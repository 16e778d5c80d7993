package nacre.core.classes;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import nacre.core.heap.Heap;
import nacre.core.recording.RecordedState;
import nacre.core.session.Stop;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Referent;
import nacre.protocol.heap.ClassFacts;
import org.jspecify.annotations.Nullable;

/** The order in which perl searches classes for a method, at a live stop or a recorded step. */
public final class MethodResolution {
  /**
   * A sub that can be called as a method.
   *
   * @param via the classes that lead to it; empty when it is the class's own
   */
  public record Method(String name, List<String> via) {}

  /** A search for a method: the classes that did not have it, and the one that did. */
  public record Search(List<String> passed, @Nullable String owner, @Nullable Referent sub) {}

  private final Stashes stashes;
  private final @Nullable Stop live;
  private final Predicate<String> isC3;

  private MethodResolution(ProgramState state, @Nullable Stop live, Predicate<String> isC3) {
    stashes = new Stashes(state);
    this.live = live;
    this.isC3 = isC3;
  }

  public static MethodResolution at(Stop stop) {
    return at(stop, stop.state());
  }

  /** The same, with a live program read through this state of it. */
  public static MethodResolution at(Stop stop, ProgramState state) {
    return stop.state() instanceof RecordedState past
        ? at(past)
        : new MethodResolution(state, stop, name -> false);
  }

  public static MethodResolution at(RecordedState past) {
    return new MethodResolution(past, null, past::isC3);
  }

  public Stashes stashes() {
    return stashes;
  }

  /** The class and its ancestors, as far as they are known. Only several parents leave a choice. */
  public List<String> order(String className) {
    List<String> depthFirst = List.copyOf(routes(className).keySet());
    if (!hasSeveralParents(depthFirst)) {
      return depthFirst;
    } else if (live != null) {
      return Heap.of(live).hierarchy(className, 0).classes().stream()
          .map(ClassFacts::name)
          .toList();
    }
    return isC3.test(className) ? c3(className, depthFirst.size()) : depthFirst;
  }

  /** The same, but empty where a class that was not recorded could change it. */
  public List<String> certainOrder(String className) {
    List<String> order = order(className);
    return hasSeveralParents(order) && !order.stream().allMatch(stashes::isKnown)
        ? List.of()
        : order;
  }

  /**
   * Looks for a method. There is no answer when a class on the way is not known.
   *
   * @param above whether to start after the class itself, as {@code SUPER::} does
   */
  public Optional<Search> find(String className, String method, boolean above) {
    List<String> order = certainOrder(className);
    List<String> passed = new ArrayList<>();
    for (String each : order.stream().skip(above ? 1 : 0).toList()) {
      if (!stashes.isKnown(each)) {
        return Optional.empty();
      }
      Referent sub = stashes.subs(each).get(method);
      if (sub != null) {
        return Optional.of(new Search(passed, each, sub));
      }
      passed.add(each);
    }
    return order.isEmpty() ? Optional.empty() : Optional.of(new Search(passed, null, null));
  }

  /**
   * The class in which {@code next::method} finds a method, when it is called from another class.
   * It follows the C3 order even where the object's class does not.
   */
  public Optional<String> findNext(String className, String caller, String method) {
    return c3(className, routes(className).size()).stream()
        .dropWhile(each -> !each.equals(caller))
        .skip(1)
        .filter(each -> stashes.subs(each).containsKey(method))
        .findFirst();
  }

  /** Each name once, depth first as {@code perl -d} lists them, and then {@code UNIVERSAL}'s. */
  public List<Method> methods(String className) {
    Map<String, List<String>> routes = routes(className);
    visit("UNIVERSAL", List.of("UNIVERSAL"), routes);
    Map<String, Method> found = new LinkedHashMap<>();
    routes.forEach(
        (owner, via) ->
            stashes
                .subNames(owner)
                .forEach(name -> found.putIfAbsent(name, new Method(name, via))));
    return List.copyOf(found.values());
  }

  /** The class and its ancestors, depth first, each with the parents that lead to it. */
  private Map<String, List<String>> routes(String className) {
    Map<String, List<String>> routes = new LinkedHashMap<>();
    visit(className, List.of(), routes);
    return routes;
  }

  private void visit(String className, List<String> via, Map<String, List<String>> routes) {
    if (routes.putIfAbsent(className, via) == null) {
      for (String parent : stashes.parents(className)) {
        visit(parent, Stream.concat(via.stream(), Stream.of(parent)).toList(), routes);
      }
    }
  }

  private boolean hasSeveralParents(List<String> classes) {
    return classes.stream().anyMatch(each -> stashes.parents(each).size() > 1);
  }

  /** Empty for a hierarchy that has no such order. The depth ends one that leads back to itself. */
  private List<String> c3(String className, int depth) {
    List<String> order = new ArrayList<>(List.of(className));
    List<List<String>> lists = new ArrayList<>();
    if (depth > 0) {
      stashes.parents(className).forEach(parent -> lists.add(c3(parent, depth - 1)));
      lists.add(new ArrayList<>(stashes.parents(className)));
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
}
