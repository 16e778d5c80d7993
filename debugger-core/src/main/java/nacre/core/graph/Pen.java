package nacre.core.graph;

import java.util.StringJoiner;

/** Writes the path data of a {@link Figure.Outline}. */
final class Pen {
  private final StringJoiner path = new StringJoiner(" ");

  /** A rectangle with one radius for its upper corners and another for its lower. */
  static Figure box(
      Ink ink, double x, double y, double width, double height, double upper, double lower) {
    double right = x + width;
    double bottom = y + height;
    return new Pen()
        .move(x + upper, y)
        .line(right - upper, y)
        .curve(right, y, right, y + upper)
        .line(right, bottom - lower)
        .curve(right, bottom, right - lower, bottom)
        .line(x + lower, bottom)
        .curve(x, bottom, x, bottom - lower)
        .line(x, y + upper)
        .curve(x, y, x + upper, y)
        .close()
        .in(ink);
  }

  static String number(double value) {
    long tenths = Math.abs(Math.round(value * 10));
    String sign = value < 0 && tenths > 0 ? "-" : "";
    return tenths % 10 == 0 ? sign + tenths / 10 : sign + tenths / 10 + "." + tenths % 10;
  }

  Pen move(double x, double y) {
    return add("M", x, y);
  }

  Pen line(double x, double y) {
    return add("L", x, y);
  }

  Pen curve(double viaX, double viaY, double x, double y) {
    return add("Q", viaX, viaY, x, y);
  }

  Pen close() {
    return add("Z");
  }

  Figure in(Ink ink) {
    return new Figure.Outline(ink, path.toString());
  }

  private Pen add(String command, double... numbers) {
    path.add(command);
    for (double value : numbers) {
      path.add(number(value));
    }
    return this;
  }
}
