package nacre.core.command.dump;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Optional;
import java.util.regex.Pattern;
import nacre.core.command.Option;
import nacre.core.command.Options;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Value;

/** Writes one string or number as {@code perl -d} dumps it. */
public final class Quoting {
  private static final Pattern NUMBER = Pattern.compile("\\d+(\\.\\d*)?\n?");

  private final String quote;
  private final boolean octal;
  private final boolean showsUndef;

  public Quoting(Options options) {
    quote = options.text(Option.QUOTE);
    octal = options.isOn(Option.HIGH_BIT);
    showsUndef = options.isOn(Option.UNDEF_PRINT);
  }

  /** A string as a terminal would show it: bytes that are UTF-8 become their characters. */
  public static String decoded(Value value) {
    return value.marks().contains(Mark.CHARACTERS)
        ? value.text()
        : asUtf8(value.text()).orElse(value.text());
  }

  /** A string of which it is not known whether it is bytes or characters. */
  public String key(String text) {
    return string(text, false);
  }

  String scalar(Value value) {
    return switch (value.kind()) {
      case UNDEF -> showsUndef ? "undef" : "''";
      case EMPTY_SLOT -> "empty slot";
      case GLOB -> value.text();
      case TIED -> "(tied to " + value.text() + ", not fetched)";
      case UNAVAILABLE -> "(" + value.text() + ")";
      default -> string(value.text(), value.marks().contains(Mark.CHARACTERS));
    };
  }

  private String string(String text, boolean characters) {
    if (!text.isEmpty() && text.charAt(0) <= '9' && NUMBER.matcher(text).matches()) {
      return text;
    }
    boolean doubled = quote.equals("\"") || (!quote.equals("'") && hasControl(text));
    // Perl writes bytes as they are, so that UTF-8 reads as text. Other high bytes would be noise.
    Optional<String> utf8 = characters || octal ? Optional.empty() : asUtf8(text);
    String shown = utf8.orElse(text);
    StringBuilder out = new StringBuilder(shown.length() + 2).append(doubled ? '"' : '\'');
    for (int i = 0; i < shown.length(); ) {
      int c = shown.codePointAt(i);
      i += Character.charCount(c);
      if (c < 0x80) {
        ascii(out, (char) c, doubled);
      } else if (utf8.isPresent()) {
        out.appendCodePoint(c);
      } else if (c > 0xff) {
        out.append(String.format("\\x{%04X}", c));
      } else {
        out.append(String.format(octal ? "\\%03o" : "\\x{%02X}", c));
      }
    }
    return out.append(doubled ? '"' : '\'').toString();
  }

  private static void ascii(StringBuilder out, char c, boolean doubled) {
    if (!doubled) {
      out.append(c == '\\' || c == '\'' ? "\\" : "").append(c);
    } else if (c == 0x1b) {
      out.append("\\e");
    } else if (c < ' ' || c == 0x7f) {
      out.append("\\c").append((char) (c ^ 0x40)).append(c == 0x1c ? "\\" : "");
    } else {
      out.append("\"\\$@".indexOf(c) >= 0 ? "\\" : "").append(c);
    }
  }

  private static boolean hasControl(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) != '\n' && Character.isISOControl(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  /** None when the text is ASCII, or is not bytes of UTF-8. */
  private static Optional<String> asUtf8(String text) {
    int highest = 0;
    for (int i = 0; i < text.length(); i++) {
      highest = Math.max(highest, text.charAt(i));
    }
    if (highest < 0x80 || highest > 0xff) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          UTF_8.newDecoder().decode(ByteBuffer.wrap(text.getBytes(ISO_8859_1))).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }
}
