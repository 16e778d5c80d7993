package nacre.core.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * How text is stored, and whether a byte-order mark comes first. All bytes that become text come
 * through here. Perl takes source and writes strings in either UTF-8 or Latin-1, and says nothing.
 */
public record Encoding(Charset charset, boolean marked) {
  private static final String MARK = "\uFEFF";

  /** The encoding in which a whole file can be read, and written back as it was. */
  public static Encoding of(byte[] bytes) {
    return Stream.of(
            new Encoding(UTF_8, true),
            new Encoding(UTF_16LE, true),
            new Encoding(UTF_16BE, true),
            new Encoding(UTF_8, false))
        .filter(encoding -> encoding.fits(bytes))
        .findFirst()
        .orElse(new Encoding(ISO_8859_1, false));
  }

  /** The text of a whole file. */
  public static String textOf(byte[] bytes) {
    return of(bytes).decode(bytes);
  }

  /**
   * What a program wrote. Each of its prints may be in either encoding, so a byte that is not part
   * of a UTF-8 character stands for itself.
   *
   * @param isLast whether no more will come. Until then, half a character is left in the buffer
   */
  public static String printed(ByteBuffer bytes, boolean isLast) {
    CharBuffer text = CharBuffer.allocate(bytes.remaining());
    CharsetDecoder decoder = UTF_8.newDecoder();
    while (decoder.decode(bytes, text, isLast).isError()) {
      text.put((char) Byte.toUnsignedInt(bytes.get()));
    }
    return text.flip().toString();
  }

  /**
   * The same for a string of perl's, a byte to a char. One with wider characters is text already.
   */
  public static String printed(String bytes) {
    return bytes.chars().anyMatch(c -> c > 0xff) ? bytes : printed(ISO_8859_1.encode(bytes), true);
  }

  /** The text, without its mark. */
  public String decode(byte[] bytes) {
    return new String(bytes, charset).substring(marked ? 1 : 0);
  }

  public byte[] encode(String text) {
    return (marked ? MARK + text : text).getBytes(charset);
  }

  private boolean fits(byte[] bytes) {
    byte[] mark = encode("");
    return Arrays.equals(bytes, 0, Math.min(mark.length, bytes.length), mark, 0, mark.length)
        && Arrays.equals(encode(decode(bytes)), bytes);
  }
}
