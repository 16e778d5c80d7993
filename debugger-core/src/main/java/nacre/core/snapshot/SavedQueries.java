package nacre.core.snapshot;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import nacre.protocol.data.FileLexical;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.heap.ClassFacts;
import nacre.protocol.heap.Details;
import nacre.protocol.heap.Instance;
import nacre.protocol.heap.MethodPart;
import nacre.protocol.message.HeapQuery;
import nacre.protocol.message.Inspect;
import nacre.protocol.message.Request;

/** Answers from a snapshot what the agent answers about single values, frames and classes. */
final class SavedQueries {
  private static final int TALLIED = 20_000;

  private final SnapshotState state;
  private final Snapshot file;

  SavedQueries(SnapshotState state) {
    this.state = state;
    file = state.file;
  }

  /** None for a request that only a live program can answer. */
  Optional<?> answer(Request<?> request) {
    if (request instanceof HeapQuery.Instances asked) {
      return Optional.of(asked.addresses().stream().map(this::instance).toList());
    } else if (request instanceof HeapQuery.Numbers asked) {
      return Optional.of(
          asked.ids().stream()
              .map(id -> file.value(id).isPresent() ? state.numberOf(id) : 0L)
              .toList());
    } else if (request instanceof HeapQuery.Freed) {
      return Optional.of(List.of());
    } else if (request instanceof HeapQuery.Details asked) {
      return Optional.of(details(asked.id()));
    } else if (request instanceof HeapQuery.Tally asked) {
      return Optional.of(tally(asked.id()));
    } else if (request instanceof HeapQuery.Ancestry asked) {
      return Optional.of(ancestry(asked));
    } else if (request instanceof HeapQuery.MethodParts asked) {
      return Optional.of(methodParts(asked));
    } else if (request instanceof Inspect.FileLexicals asked) {
      return Optional.of(fileLexicals(asked.packages()));
    }
    return aboutFrames(request);
  }

  private Optional<?> aboutFrames(Request<?> request) {
    if (request instanceof HeapQuery.RunningSub asked) {
      return Optional.of(
          file.find("running", asked.frame(), Referent.class)
              .orElseThrow(() -> SnapshotState.missing("This frame is not in a sub. Name one.")));
    } else if (request instanceof HeapQuery.Aliases asked) {
      return Optional.of(file.list("aliases", asked.frame(), HeapQuery.Alias.class));
    } else if (request instanceof HeapQuery.Locals) {
      return Optional.of(file.list("locals", "", HeapQuery.Local.class));
    }
    return Optional.empty();
  }

  private Instance instance(long id) {
    return new Instance(
        state.values.required(id).is(),
        state.numberOf(id),
        file.list("blessings", id, Instance.Blessing.class));
  }

  private Details details(long id) {
    SnapshotFormat.SavedValue value = state.values.required(id);
    String className = value.is().className();
    return new Details(
        instance(id),
        value.references(),
        className == null ? List.of() : state.savedClass(className).operators(),
        className == null
            ? 0
            : (int)
                state.slots(id, Math.max(0, value.is().size()), TALLIED, 0).slots().stream()
                    .filter(slot -> slot.role() == Slot.Role.FIELD)
                    .count(),
        value.prototype(),
        value.handle());
  }

  private Map<String, Long> tally(long id) {
    return state.slots(id, 0, TALLIED, 0).slots().stream()
        .filter(slot -> slot.role() == Slot.Role.KEY || slot.role() == Slot.Role.INDEX)
        .filter(slot -> slot.value().kind() == Value.Kind.REFERENCE)
        .flatMap(slot -> Stream.ofNullable(slot.value().target()))
        .collect(
            Collectors.groupingBy(
                target -> Objects.requireNonNullElse(target.className(), target.type()),
                Collectors.counting()));
  }

  private HeapQuery.Ancestors ancestry(HeapQuery.Ancestry asked) {
    SnapshotFormat.SavedClass subject = state.savedClass(asked.className());
    Predicate<String> lacks = keysLackedBy(asked.object());
    return new HeapQuery.Ancestors(
        subject.order(),
        subject.lookup().stream()
            .map(name -> withUnbuilt(state.savedClass(name).facts(), lacks))
            .toList(),
        state.savedClass("UNIVERSAL").ancestry().stream()
            .filter(name -> !subject.lookup().contains(name))
            .map(name -> state.savedClass(name).facts())
            .toList());
  }

  private Predicate<String> keysLackedBy(long object) {
    return file.value(object)
        .filter(
            value ->
                value.is().type().equals("HASH")
                    && value.is().tiedTo() == null
                    && value.saved() == value.total())
        .map(
            value ->
                state.slots(object, 0, value.saved(), 0).slots().stream()
                    .map(Slot::name)
                    .collect(Collectors.toSet()))
        .<Predicate<String>>map(keys -> key -> !keys.contains(key))
        .orElse(key -> false);
  }

  private static ClassFacts withUnbuilt(ClassFacts facts, Predicate<String> lacks) {
    List<ClassFacts.Attribute> attributes =
        facts.attributes().stream()
            .map(
                each ->
                    new ClassFacts.Attribute(
                        each.name(),
                        each.access(),
                        each.type(),
                        each.traits(),
                        each.traits().contains("lazy") && lacks.test(each.name()),
                        each.file(),
                        each.line()))
            .toList();
    return new ClassFacts(
        facts.name(),
        facts.exists(),
        facts.library(),
        facts.parents(),
        facts.version(),
        facts.file(),
        facts.methods(),
        facts.framework(),
        facts.roles(),
        attributes);
  }

  /** Only the user's own methods were taken apart. */
  private List<MethodPart> methodParts(HeapQuery.MethodParts asked) {
    return file.findList("method", asked.className() + "::" + asked.method(), MethodPart.class)
        .orElseGet(
            () ->
                state.savedClass(asked.className()).facts().method(asked.method()).stream()
                    .map(method -> new MethodPart("original", method.code(), null))
                    .toList());
  }

  private List<FileLexical> fileLexicals(List<String> packages) {
    return packages.stream()
        .flatMap(name -> file.list("fileLexicals", name, FileLexical.class).stream())
        .distinct()
        .sorted(
            Comparator.comparing(FileLexical::file).thenComparing(each -> each.variable().name()))
        .toList();
  }
}
