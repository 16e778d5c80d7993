package nacre.core.graph;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.summary.Previews;
import nacre.core.summary.Previews.Drawing;
import nacre.core.value.ValueText;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Which objects get no open card, and what stands in their holders' rows. */
final class Folding {
  private final @Nullable Previews previews;
  private final Map<Long, Drawing> drawings = new HashMap<>();
  private final Map<Long, String> texts = new HashMap<>();
  private final Map<Long, String> variables = new HashMap<>();

  /**
   * @param previews none to draw every value as it is stored
   */
  Folding(@Nullable Previews previews) {
    this.previews = previews;
  }

  /** Has a referent drawn as an open card, whatever its class. */
  void keepOpen(long id) {
    drawings.put(id, Drawing.OPEN_CARD);
  }

  /** Decides for many at once, which takes far fewer requests. */
  void decide(Stream<Referent> referents) {
    if (previews == null) {
      return;
    }
    List<Referent> objects =
        referents
            .filter(each -> each.className() != null && !drawings.containsKey(each.id()))
            .distinct()
            .toList();
    List<Drawing> decided = previews.drawings(objects);
    IntStream.range(0, objects.size())
        .forEach(i -> drawings.put(objects.get(i).id(), decided.get(i)));
    List<Referent> written = objects.stream().filter(each -> of(each) == Drawing.TEXT).toList();
    List<String> lines = previews.brief(written.stream().map(Value::referenceTo).toList());
    IntStream.range(0, written.size()).forEach(i -> texts.put(written.get(i).id(), lines.get(i)));
  }

  Drawing of(Referent referent) {
    return drawings.getOrDefault(referent.id(), Drawing.OPEN_CARD);
  }

  boolean hasCard(Referent referent) {
    return of(referent) == Drawing.OPEN_CARD || of(referent) == Drawing.CLOSED_CARD;
  }

  /**
   * The row of a value that has no card. A hidden one leaves only its class. With no arrows to show
   * that two rows share an object, the later names the variable that holds it.
   */
  CardRow row(CardRow plain, Referent referent) {
    String text = texts.get(referent.id());
    if (text == null) {
      return new CardRow(
          plain.name(),
          CardText.cut(CardText.title(referent), CardText.VALUE_LENGTH),
          CardRow.Tone.FAINT,
          referent.id());
    }
    String holder = variables.get(referent.id());
    if (plain.name().matches("\\$\\w+") && !text.matches("true|false")) {
      variables.putIfAbsent(referent.id(), plain.name());
    }
    String same = holder == null || holder.equals(plain.name()) ? "" : " (same as " + holder + ")";
    return new CardRow(
        plain.name(),
        CardText.cut(text, CardText.SUMMARY_LENGTH - same.length()) + same,
        CardRow.Tone.PLAIN,
        referent.id());
  }

  /** The text of what is no reference. */
  String scalar(Value value) {
    return previews == null ? ValueText.summary(value) : previews.of(value);
  }

  boolean isOn() {
    return previews != null;
  }
}
