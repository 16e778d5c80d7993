package nacre.core.graph;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import javax.imageio.ImageIO;

/** Paints a diagram into a PNG image. It needs no display. */
final class PngWriter {
  private static final double SHARPNESS = 2;
  private static final double MOST_PIXELS = 40e6;

  private PngWriter() {}

  static byte[] write(Diagram diagram) throws IOException {
    // A DISPLAY that leads nowhere would otherwise stop Java2D from drawing at all.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    double scale =
        Math.min(
            SHARPNESS, Math.sqrt(MOST_PIXELS / Math.max(1, diagram.width() * diagram.height())));
    BufferedImage image =
        new BufferedImage(
            (int) (diagram.width() * scale) + 1,
            (int) (diagram.height() * scale) + 1,
            BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    graphics.scale(scale, scale);
    for (Diagram.Box box : diagram.boxes()) {
      graphics.translate(box.x(), box.y());
      for (Figure figure : FigureBuilder.card(box)) {
        paint(graphics, figure, Palette.of(figure.style(), box.card(), diagram.hue(box.card())));
      }
      graphics.translate(-box.x(), -box.y());
    }
    for (Diagram.Route route : diagram.routes()) {
      FigureBuilder.arrow(route)
          .forEach(figure -> paint(graphics, figure, Palette.of(figure.style(), route.link())));
    }
    graphics.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageIO.setUseCache(false);
    ImageIO.write(image, "png", bytes);
    return bytes.toByteArray();
  }

  private static void paint(Graphics2D graphics, Figure figure, Palette.Paint paint) {
    graphics.setColor(new Color(paint.fill()));
    if (figure instanceof Figure.Words words) {
      Font font = new Font(Font.MONOSPACED, words.style().isBold() ? Font.BOLD : Font.PLAIN, 1);
      graphics.setFont(font.deriveFont((float) words.style().size()));
      graphics.drawString(words.text(), (float) words.x(), (float) words.y());
    } else if (figure instanceof Figure.Outline outline) {
      Path2D shape = parse(outline.path());
      if (paint.fill() != Palette.NONE) {
        graphics.fill(shape);
      }
      if (paint.stroke() != Palette.NONE) {
        float[] dashes = paint.dashed() ? new float[] {5, 4} : null;
        graphics.setColor(new Color(paint.stroke()));
        graphics.setStroke(
            new BasicStroke(
                (float) paint.width(), BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
        graphics.draw(shape);
      }
    }
  }

  private static Path2D parse(String path) {
    Path2D shape = new Path2D.Double();
    Iterator<String> words = List.of(path.split(" ", -1)).iterator();
    while (words.hasNext()) {
      switch (words.next()) {
        case "M" -> shape.moveTo(number(words), number(words));
        case "L" -> shape.lineTo(number(words), number(words));
        case "Q" -> shape.quadTo(number(words), number(words), number(words), number(words));
        default -> shape.closePath();
      }
    }
    return shape;
  }

  private static double number(Iterator<String> words) {
    return Double.parseDouble(words.next());
  }
}
