package nacre.core.graph;

/**
 * A variable, field or element on a card.
 *
 * @param text its value; empty when an arrow says it all
 * @param target the address that it refers to, or 0
 * @param changed whether it differs from the last stop, or is the method that a lookup found
 * @param taker the parameter that took this argument; else empty
 */
public record CardRow(
    String name, String text, Tone tone, long target, boolean changed, Form form, String taker) {
  /** What sort of text a row has. */
  public enum Tone {
    NUMBER,
    STRING,
    PLAIN,
    FAINT
  }

  /** How a row is drawn. All but lines and headings flow from left to right, and wrap. */
  public enum Form {
    /** A name and its value, on a line of their own. */
    LINE,
    /** The name of an array or hash whose elements are the rows that follow. */
    HEADING,
    /** A box with its index beneath. */
    ELEMENT,
    /** An argument that {@code shift} has taken out of {@code @_}. */
    SHIFTED,
    /** A key and its value, in two boxes that touch. */
    ENTRY,
    /** A bare name, such as a method's. */
    WORD;

    boolean flows() {
      return this != LINE && this != HEADING;
    }
  }

  CardRow(String name, String text, Tone tone, long target) {
    this(name, text, tone, target, false, Form.LINE, "");
  }

  /** A row that refers to nothing. */
  public static CardRow of(String name, String text, Tone tone) {
    return new CardRow(name, text, tone, 0);
  }

  CardRow asChanged() {
    return new CardRow(name, text, tone, target, true, form, taker);
  }

  CardRow as(Form other) {
    return new CardRow(name, text, tone, target, changed, other, taker);
  }

  CardRow takenBy(String parameter) {
    return new CardRow(name, text, tone, target, changed, form, parameter);
  }

  /** The name of an element without its brackets. */
  String index() {
    return name.startsWith("[") ? name.substring(1, name.length() - 1) : name;
  }
}
