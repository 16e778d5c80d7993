package nacre.core.value;

import java.util.Locale;
import java.util.Objects;
import nacre.core.files.Encoding;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** One-line summaries of values, for trees, cards and editors. */
public final class ValueText {
  private ValueText() {}

  /** Such as {@code 42}, {@code 'Rex'}, {@code Dog {3 keys}} or {@code [2 items]}. */
  public static String summary(Value value) {
    Referent target = value.target();
    return switch (value.kind()) {
      case UNDEF -> "undef";
      case NUMBER -> value.text();
      case STRING -> string(value);
      case GLOB -> PerlText.printable(value.text());
      case TIED -> "tied to " + PerlText.printable(value.text());
      case EMPTY_SLOT -> "empty slot";
      case UNAVAILABLE -> value.text();
      case REFERENCE, AGGREGATE -> target == null ? "" : summary(target);
    };
  }

  /** A referent's class and shape. */
  public static String summary(Referent referent) {
    String className = referent.className();
    return PerlText.printable((className == null ? "" : className + " ") + shape(referent));
  }

  /** A string as a terminal would show it: bytes that are UTF-8 become their characters. */
  public static String decoded(Value value) {
    return value.marks().contains(Mark.CHARACTERS) ? value.text() : Encoding.printed(value.text());
  }

  /** What a part is called in a tree. */
  public static String name(Slot slot) {
    return switch (slot.role()) {
      case KEY -> slot.name().matches("\\w+") ? slot.name() : PerlText.readableLiteral(slot.name());
      case INDEX -> "[" + slot.name() + "]";
      case TARGET -> "$*";
      case TIE -> "tied";
      case CAPTURED, FIELD, GLOB_SLOT -> slot.name();
    };
  }

  /** Whether a tree should offer to open it. */
  public static boolean mayHaveParts(Referent referent) {
    return switch (referent.type()) {
      // An empty object may still have fields that are kept outside it.
      case "HASH", "ARRAY" ->
          referent.size() > 0 || referent.tiedTo() != null || referent.className() != null;
      case "REGEXP", "IO", "FORMAT" -> false;
      default -> true;
    };
  }

  private static String string(Value value) {
    // Bytes above 127 are shown as escapes, so that they are not taken for decoded text.
    String literal =
        value.marks().contains(Mark.CHARACTERS)
            ? PerlText.readableLiteral(value.text())
            : PerlText.literal(value.text());
    return value.isTruncated()
        ? literal + "… (" + count(value.length(), "character") + ")"
        : literal;
  }

  private static String shape(Referent referent) {
    String label = Objects.requireNonNullElse(referent.label(), "");
    String tie = referent.tiedTo() == null ? null : "tied to " + referent.tiedTo();
    return switch (referent.type()) {
      case "HASH" -> "{" + (tie == null ? count(referent.size(), "key") : tie) + "}";
      case "ARRAY" -> "[" + (tie == null ? count(referent.size(), "item") : tie) + "]";
      case "CODE" -> "sub " + label;
      case "GLOB" -> "\\" + label;
      case "REGEXP" -> "qr/" + label + "/";
      default -> referent.type();
    };
  }

  /** Such as "1 key" or "1,000 keys". */
  public static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }
}
