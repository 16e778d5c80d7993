package nacre.core.recording;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import org.jspecify.annotations.Nullable;

/** Every recorded scalar, array, hash, sub and glob, at every step. */
final class ValueHistory {
  private static final List<String> GLOB_ORDER = List.of("SCALAR", "ARRAY", "HASH", "CODE");
  private static final Comparator<Step.Part> ORDER =
      Comparator.<Step.Part, Boolean>comparing(part -> part.role() != Slot.Role.TIE)
          .thenComparing(Step.Part::role)
          .thenComparingInt(
              part ->
                  switch (part.role()) {
                    case INDEX -> part.name().length();
                    case GLOB_SLOT -> GLOB_ORDER.indexOf(part.name());
                    default -> 0;
                  })
          .thenComparing(Step.Part::name);

  /**
   * One value at one step.
   *
   * @param born the step that first had it, which tells it from others at the same address
   * @param base how many elements it has lost from its front, so that the rest keep their keys
   */
  record Node(
      Referent referent, long leftOut, int born, long base, Map<Key, Versions<Step.Part>> slots) {}

  /** An element has a position, and any other slot a name. */
  record Key(Slot.Role role, String name, long position) {}

  private final Map<Long, Versions<Node>> nodes = new HashMap<>();

  void free(int step, long id) {
    Versions<Node> versions = nodes.get(id);
    if (versions != null) {
      versions.put(step, null);
    }
  }

  void apply(int step, Step.Change change) {
    Versions<Node> versions = nodes.computeIfAbsent(change.id(), id -> new Versions<>());
    Node old = versions.at(step);
    Referent is = change.is() != null ? change.is() : requireNonNull(old).referent();
    Node node =
        new Node(
            sized(is, change.id(), change.size()),
            change.leftOut(),
            old == null ? step : old.born(),
            (old == null ? 0 : old.base()) + change.shift(),
            old == null ? new HashMap<>(2) : old.slots());
    versions.put(step, node);
    for (Step.Part part : change.slots()) {
      node.slots()
          .computeIfAbsent(key(node, part.role(), part.name()), key -> new Versions<>())
          .put(step, part.kind() == null ? null : part);
    }
  }

  /** Makes a value at a step what it is in another history at a step of that. */
  void copy(int step, long id, ValueHistory other, int itsStep) {
    Node old = at(step, id);
    Node now = other.at(itsStep, id);
    if (now == null) {
      free(step, id);
      return;
    }
    List<Step.Part> before = old == null ? List.of() : parts(step, old);
    List<Step.Part> after = parts(itsStep, now);
    if (old == null
        || !old.referent().equals(now.referent())
        || old.leftOut() != now.leftOut()
        || !before.equals(after)) {
      List<Step.Part> slots =
          Stream.concat(before.stream().map(Step.Part::removed), after.stream()).toList();
      Referent is = now.referent();
      apply(step, new Step.Change(id, is, is.size(), now.leftOut(), 0, slots));
    }
  }

  @Nullable Node at(int step, long id) {
    Versions<Node> versions = nodes.get(id);
    return versions == null ? null : versions.at(step);
  }

  /** The latest step, up to this one, at which anything in a value changed; -1 for none. */
  int changedAt(int step, long id) {
    Versions<Node> versions = nodes.get(id);
    return versions == null ? -1 : versions.since(step);
  }

  static Step.@Nullable Part part(int step, Node node, Slot.Role role, String name) {
    Versions<Step.Part> versions = node.slots().get(key(node, role, name));
    Step.Part part = versions == null ? null : versions.at(step);
    return part == null ? null : part.named(name);
  }

  /** In the order that the live program gives. */
  static List<Step.Part> parts(int step, Node node) {
    List<Step.Part> parts = new ArrayList<>();
    node.slots()
        .forEach(
            (key, versions) -> {
              Step.Part part = versions.at(step);
              if (part != null) {
                boolean isElement = key.role() == Slot.Role.INDEX;
                parts.add(
                    isElement ? part.named(Long.toString(key.position() - node.base())) : part);
              }
            });
    parts.sort(ORDER);
    return parts;
  }

  static Referent sized(Referent is, long id, long size) {
    return is.id() == id && is.size() == size
        ? is
        : new Referent(
            id,
            is.type(),
            is.className(),
            size,
            is.label(),
            is.place(),
            is.descriptor(),
            is.tiedTo(),
            is.overloadedBy(),
            is.marks());
  }

  private static Key key(Node node, Slot.Role role, String name) {
    return role == Slot.Role.INDEX
        ? new Key(role, "", node.base() + Long.parseLong(name))
        : new Key(role, name, 0);
  }
}
