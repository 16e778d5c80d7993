package nacre.core.preferences;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;

/** How a text file's characters are stored, and whether a byte-order mark comes first. */
public record Encoding(Charset charset, boolean marked) {
  private static final String MARK = "\uFEFF";

  /** What a byte-order mark says; else UTF-8 if the bytes are valid as that; else Latin-1. */
  public static Encoding of(byte[] bytes) {
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      byte[] mark = MARK.getBytes(charset);
      if (bytes.length >= mark.length
          && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)
          && isValid(bytes, charset)) {
        return new Encoding(charset, true);
      }
    }
    return new Encoding(isValid(bytes, UTF_8) ? UTF_8 : ISO_8859_1, false);
  }

  /** The text, without its mark. */
  public String decode(byte[] bytes) {
    return new String(bytes, charset).substring(marked ? 1 : 0);
  }

  public byte[] encode(String text) {
    return (marked ? MARK + text : text).getBytes(charset);
  }

  private static boolean isValid(byte[] bytes, Charset charset) {
    return Arrays.equals(new String(bytes, charset).getBytes(charset), bytes);
  }
}
