package nacre.core.graph;

import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** The words on cards. */
final class CardText {
  private static final int NAME_LENGTH = 24;
  private static final int TITLE_LENGTH = 40;
  static final int VALUE_LENGTH = 30;

  /** A date with its zone fits. */
  static final int SUMMARY_LENGTH = 44;

  private CardText() {}

  static String title(Referent referent) {
    String label = Objects.requireNonNullElse(referent.label(), "");
    String title =
        referent.className() != null
            ? referent.className()
            : switch (referent.type()) {
              case "CODE" ->
                  label.isEmpty() || label.contains("__ANON__") ? "sub {…}" : "&" + label;
              case "GLOB" -> label;
              default -> referent.type();
            };
    return title(title);
  }

  /** The end of a long name says more than its start. */
  static String title(String name) {
    String text = oneLine(name);
    int extra = text.codePointCount(0, text.length()) - TITLE_LENGTH;
    return extra <= 0 ? text : "…" + text.substring(text.offsetByCodePoints(0, extra + 1));
  }

  static String tag(Referent referent) {
    String place = referent.place();
    if (referent.tiedTo() != null) {
      return "tied";
    }
    if (referent.className() != null) {
      return referent.type().equals("HASH") ? "" : referent.type();
    }
    return place == null
        ? ""
        : cut(place.replaceFirst(".*/", "").replaceFirst("-\\d+$", ""), NAME_LENGTH);
  }

  static String name(Slot slot) {
    return switch (slot.role()) {
      case INDEX -> "[" + slot.name() + "]";
      case TARGET -> "$$";
      case TIE -> "tied to";
      case KEY -> slot.name().isEmpty() ? "''" : slot.name();
      default -> slot.name();
    };
  }

  static CardRow row(String name, Value value, Function<Value, String> scalar) {
    Referent target = value.target();
    String label = cut(name, NAME_LENGTH);
    if (target != null) {
      return new CardRow(
          label, value.marks().contains(Mark.WEAK) ? "weak" : "", CardRow.Tone.FAINT, target.id());
    }
    CardRow.Tone tone =
        switch (value.kind()) {
          case NUMBER -> CardRow.Tone.NUMBER;
          case STRING -> CardRow.Tone.STRING;
          case GLOB -> CardRow.Tone.PLAIN;
          default -> CardRow.Tone.FAINT;
        };
    return CardRow.of(label, cut(scalar.apply(value), VALUE_LENGTH), tone);
  }

  /** An array or hash of plain values, as Perl would write it. */
  static String inline(GraphWalk.Visited met, boolean variable) {
    boolean array = met.referent().type().equals("ARRAY");
    String brackets = variable ? "()" : array ? "[]" : "{}";
    return met.slots().stream()
        .map(slot -> (array ? "" : oneLine(slot.name()) + " => ") + ValueText.summary(slot.value()))
        .collect(Collectors.joining(", ", brackets.substring(0, 1), brackets.substring(1)));
  }

  static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  static String cut(String text, int length) {
    String line = oneLine(text);
    return line.codePointCount(0, line.length()) <= length
        ? line
        : line.substring(0, line.offsetByCodePoints(0, length - 1)) + "…";
  }

  private static String oneLine(String text) {
    return PerlText.printable(text).replace("\n", "\\n").replace("\t", "\\t");
  }
}
