package nacre.core.graph;

/**
 * A variable, field or element on a card.
 *
 * @param text its value; empty when an arrow says it all
 * @param target the address that it refers to, or 0
 * @param changed whether it differs from the last stop
 */
public record CardRow(String name, String text, Tone tone, long target, boolean changed) {
  /** What sort of text a row has. */
  public enum Tone {
    NUMBER,
    STRING,
    PLAIN,
    FAINT
  }

  /** A row that refers to nothing. */
  public static CardRow of(String name, String text, Tone tone) {
    return new CardRow(name, text, tone, 0, false);
  }

  CardRow asChanged() {
    return new CardRow(name, text, tone, target, true);
  }
}
