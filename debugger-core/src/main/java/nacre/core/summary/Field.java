package nacre.core.summary;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import nacre.core.presentation.VariableNode;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/**
 * A value inside an object, and the way to it. Whatever is not as a summary expects throws {@link
 * UnknownLayout}, so that the summary gives way to the plain preview.
 */
final class Field {
  /** An object is not laid out as its summary expects. */
  static final class UnknownLayout extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UnknownLayout() {
      super(null, null, false, false);
    }
  }

  private final Loader loader;
  private final VariableNode node;

  Field(Loader loader, VariableNode node) {
    this.loader = loader;
    this.node = node;
  }

  static void expect(boolean condition) {
    if (!condition) {
      throw new UnknownLayout();
    }
  }

  Loader loader() {
    return loader;
  }

  VariableNode node() {
    return node;
  }

  Value value() {
    return node.value();
  }

  /** Its key or index in what holds it. */
  String key() {
    return requireNonNull(node.part()).name();
  }

  /** Follows keys, indexes and names of fields. */
  Field get(String... keys) {
    return find(keys).orElseThrow(UnknownLayout::new);
  }

  /** The same, but none when one of them does not exist, or the value is undefined. */
  Optional<Field> find(String... keys) {
    Optional<Field> field = Optional.of(this);
    for (String key : keys) {
      field = field.flatMap(holder -> holder.slot(key)).filter(Field::isDefined);
    }
    return field;
  }

  /** A key, an index or a field, even if its value is undefined. */
  Optional<Field> slot(String key) {
    expect(referent().tiedTo() == null);
    Optional<Field> found = named(loader.contents(referent()).orElseThrow(UnknownLayout::new), key);
    return found.isPresent() ? found : named(whole(), key);
  }

  /** What a reference to a scalar refers to, or the object behind a tied hash. */
  Field target() {
    return children().stream()
        .filter(
            field ->
                Set.of(Slot.Role.TARGET, Slot.Role.TIE)
                    .contains(requireNonNull(field.node.part()).role()))
        .findFirst()
        .orElseThrow(UnknownLayout::new);
  }

  /** All its elements or entries. */
  List<Field> all() {
    expect(referent().tiedTo() == null);
    return children();
  }

  private List<Field> children() {
    Contents whole = whole();
    return IntStream.range(0, whole.slots().size()).mapToObj(i -> child(whole, i)).toList();
  }

  /** The type of what it refers to, such as {@code HASH}; empty for what is no reference. */
  String type() {
    return value().target() == null ? "" : referent().type();
  }

  Referent referent() {
    Referent target = value().target();
    expect(target != null && value().kind() != Value.Kind.TIED);
    return requireNonNull(target);
  }

  boolean isDefined() {
    expect(value().kind() != Value.Kind.UNAVAILABLE);
    return value().kind() != Value.Kind.UNDEF && value().kind() != Value.Kind.EMPTY_SLOT;
  }

  /** Whether a key exists and has a true value. */
  boolean has(String key) {
    return find(key)
        .filter(field -> field.value().target() != null || !field.text().matches("0?"))
        .isPresent();
  }

  /** A string or number, exactly as perl has it. */
  String raw() {
    expect(value().kind() == Value.Kind.STRING || value().kind() == Value.Kind.NUMBER);
    return value().text() + (value().isTruncated() ? "…" : "");
  }

  /** The same as a terminal would show it. */
  String text() {
    String ellipsis = raw().substring(value().text().length());
    return ValueText.decoded(value()) + ellipsis;
  }

  long integer() {
    String raw = raw();
    expect(raw.matches("-?\\d{1,18}"));
    return Long.parseLong(raw);
  }

  /** It fails when some slots are unknown, since one that is not found may then be among them. */
  private Contents whole() {
    Contents whole = loader.inFull(referent()).orElseThrow(UnknownLayout::new);
    expect(whole.total() == whole.slots().size());
    expect(
        whole.slots().isEmpty()
            || whole.slots().get(whole.slots().size() - 1).value().kind()
                != Value.Kind.UNAVAILABLE);
    return whole;
  }

  private Optional<Field> named(Contents page, String key) {
    for (int i = 0; i < page.slots().size(); i++) {
      Slot slot = page.slots().get(i);
      if (slot.name().equals(key)
          || (slot.role() == Slot.Role.FIELD
              && slot.name().replaceFirst("^[$@%]", "").equals(key))) {
        return Optional.of(child(page, i));
      }
    }
    return Optional.empty();
  }

  private Field child(Contents page, int index) {
    return new Field(loader, node.child(page.slots().get(index), index));
  }
}
