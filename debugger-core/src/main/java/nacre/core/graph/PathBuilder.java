package nacre.core.graph;

import java.util.StringJoiner;

/** Writes the path data of a {@link Figure.Outline}. */
final class PathBuilder {
  private final StringJoiner path = new StringJoiner(" ");

  /** A rectangle with one radius for its upper corners and another for its lower. */
  static Figure box(
      FigureStyle style,
      double x,
      double y,
      double width,
      double height,
      double upper,
      double lower) {
    double right = x + width;
    double bottom = y + height;
    return new PathBuilder()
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
        .in(style);
  }

  static String number(double value) {
    long tenths = Math.abs(Math.round(value * 10));
    String sign = value < 0 && tenths > 0 ? "-" : "";
    return tenths % 10 == 0 ? sign + tenths / 10 : sign + tenths / 10 + "." + tenths % 10;
  }

  PathBuilder move(double x, double y) {
    return add("M", x, y);
  }

  PathBuilder line(double x, double y) {
    return add("L", x, y);
  }

  PathBuilder curve(double viaX, double viaY, double x, double y) {
    return add("Q", viaX, viaY, x, y);
  }

  PathBuilder close() {
    return add("Z");
  }

  Figure in(FigureStyle style) {
    return new Figure.Outline(style, path.toString());
  }

  private PathBuilder add(String command, double... numbers) {
    path.add(command);
    for (double value : numbers) {
      path.add(number(value));
    }
    return this;
  }
}
