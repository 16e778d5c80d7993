package nacre.core.summary;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.presentation.VariableNode;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** The start of a hash, an array or an object on one line. */
final class ContainerText {
  /** What a part is taken to need while it is not loaded. */
  private static final int USUAL_LENGTH = 24;

  private static final int MOST_PARTS = 10;

  /** Keys that tell one record from another, which come before the rest in this order. */
  private static final List<String> TELLING =
      List.of(
          "id",
          "name",
          "title",
          "key",
          "label",
          "username",
          "email",
          "type",
          "status",
          "message",
          "value");

  private ContainerText() {}

  /** Of a value, without its class, from the first of its slots. */
  static String of(Value value, Contents start, InnerText inner) {
    List<VariableNode> nodes = nodes(VariableNode.of("", value, null), start);
    long total =
        Math.max(nodes.size() + start.total() - start.slots().size(), start.referent().size());
    return isList(start)
        ? elements(nodes.stream().map(VariableNode::value).toList(), total, "[]", inner)
        : entries(nodes, total, inner);
  }

  static boolean isList(Contents start) {
    return start.referent().type().equals("ARRAY")
        && start.slots().stream().noneMatch(slot -> slot.role() == Slot.Role.FIELD);
  }

  /**
   * Its slots in the order to show them, without what only stands for those that were not recorded.
   */
  static List<VariableNode> nodes(VariableNode owner, Contents start) {
    Stream<VariableNode> nodes =
        IntStream.range(0, start.slots().size())
            .filter(i -> isWorthShowing(start.slots().get(i), start))
            .mapToObj(i -> owner.child(start.slots().get(i), i));
    return (isList(start) ? nodes : nodes.sorted(Comparator.comparingInt(ContainerText::rank)))
        .toList();
  }

  /** Such as {@code [1, 2, 3, …]}. */
  static String elements(List<Value> values, long total, String brackets, InnerText inner) {
    return joined(values, total, brackets, inner.width(), inner::of);
  }

  /** Such as <code>{id: 7, name: 'Ann'}</code>. */
  static String entries(List<VariableNode> nodes, long total, InnerText inner) {
    return joined(
        nodes, total, "{}", inner.width(), node -> node.name() + ": " + inner.of(node.value()));
  }

  /** It asks for no part beyond the width, since each may take reading. */
  private static <T> String joined(
      List<T> parts, long total, String brackets, int width, Function<T, String> text) {
    StringJoiner line = new StringJoiner(", ", brackets.substring(0, 1), brackets.substring(1));
    boolean isLoaded = true;
    int shown = 0;
    for (; shown < Math.min(parts.size(), MOST_PARTS) && line.length() < width; shown++) {
      try {
        line.add(text.apply(parts.get(shown)));
      } catch (Loader.NotLoaded more) {
        isLoaded = false;
        line.add(" ".repeat(USUAL_LENGTH));
      }
    }
    if (!isLoaded) {
      throw new Loader.NotLoaded();
    }
    return (total > shown ? line.add("…") : line).toString();
  }

  /** An inside-out object's own scalar is usually empty. */
  private static boolean isWorthShowing(Slot slot, Contents all) {
    boolean isLeftOut =
        slot.value().kind() == Value.Kind.UNAVAILABLE
            && slot.value().text().endsWith("not recorded)");
    return !isLeftOut && !(slot.role() == Slot.Role.TARGET && all.slots().size() > 1);
  }

  /** Telling keys, then plain values, then references, and last what is undefined or private. */
  private static int rank(VariableNode node) {
    String key = requireNonNull(node.part()).name();
    int telling = TELLING.indexOf(key.replaceFirst("^[$_]", "").toLowerCase(Locale.ROOT));
    if (node.value().kind() == Value.Kind.UNDEF) {
      return TELLING.size() + 4;
    }
    return telling >= 0
        ? telling
        : TELLING.size() + (key.startsWith("_") ? 2 : 0) + (node.value().target() == null ? 0 : 1);
  }
}
