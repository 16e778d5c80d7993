package nacre.cli.dap;

import java.util.ArrayList;
import java.util.List;
import nacre.core.value.PerlText;

/** A log point's message: text, with Perl between braces. */
final class LogMessage {
  private LogMessage() {}

  /** Perl for the whole message. Braces nest, and one that is escaped or unmatched is text. */
  static String toPerl(String message) {
    List<String> parts = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    int at = 0;
    while (at < message.length()) {
      int end = message.charAt(at) == '{' ? closing(message, at) : -1;
      if (end > 0 && !message.substring(at + 1, end).isBlank()) {
        parts.add(PerlText.literal(text.toString()));
        text.setLength(0);
        // Bytes are decoded one value at a time, or the message's own letters would spoil them.
        parts.add(
            "join(' ', map { my $t = defined($_) ? \"$_\" : 'undef'; utf8::is_utf8($t) or utf8::decode($t); $t } ("
                + message.substring(at + 1, end)
                + "))");
        at = end + 1;
      } else {
        at += message.startsWith("\\{", at) || message.startsWith("\\}", at) ? 1 : 0;
        text.append(message.charAt(at++));
      }
    }
    parts.add(PerlText.literal(text.toString()));
    return String.join(" . ", parts);
  }

  private static int closing(String message, int open) {
    int depth = 0;
    for (int i = open; i < message.length(); i++) {
      depth += message.charAt(i) == '{' ? 1 : message.charAt(i) == '}' ? -1 : 0;
      if (depth == 0) {
        return i;
      }
    }
    return -1;
  }
}
