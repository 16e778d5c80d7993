package nacre.core.graph;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import nacre.protocol.data.DebugException;

/** The kinds of file that a graph can be saved as. */
public enum GraphFormat {
  SVG,
  PNG,
  DOT,
  JSON;

  /** Such as {@code .svg}. */
  public String extension() {
    return "." + name().toLowerCase(Locale.ROOT);
  }

  /** Whether it shows the cards where Nacre has placed them. */
  public boolean isPicture() {
    return this == SVG || this == PNG;
  }

  /** The format that a file's name asks for. */
  public static GraphFormat of(String file) {
    return Arrays.stream(values())
        .filter(format -> file.toLowerCase(Locale.ROOT).endsWith(format.extension()))
        .findFirst()
        .orElseThrow(
            () ->
                new DebugException(
                    DebugException.Code.INVALID,
                    "The file's name must end in .dot, .json, .svg or .png."));
  }

  /** Writes a diagram to a file, which is left alone if the picture cannot be made. */
  public void save(Diagram diagram, Path file) {
    try {
      Files.write(file, render(diagram));
    } catch (IOException e) {
      String reason =
          e instanceof NoSuchFileException
              ? "its folder does not exist"
              : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw new DebugException(
          DebugException.Code.INVALID, "Cannot write " + file + ": " + reason + ".", e);
    }
  }

  private byte[] render(Diagram diagram) throws IOException {
    return switch (this) {
      case SVG -> SvgWriter.write(diagram).getBytes(StandardCharsets.UTF_8);
      case DOT -> DotWriter.write(diagram).getBytes(StandardCharsets.UTF_8);
      case JSON -> JsonWriter.write(diagram).getBytes(StandardCharsets.UTF_8);
      case PNG -> png(diagram);
    };
  }

  private static byte[] png(Diagram diagram) throws IOException {
    try {
      return PngWriter.write(diagram);
    } catch (LinkageError | InternalError e) {
      throw new DebugException(
          DebugException.Code.INVALID,
          "This Java has no fonts to draw a PNG with. Install fontconfig and a font, or save as .svg.",
          e);
    }
  }
}
