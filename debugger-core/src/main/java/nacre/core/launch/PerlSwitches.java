package nacre.core.launch;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Perl's own switches, which it lets one word hold several of. */
public final class PerlSwitches {
  /**
   * One switch with its attached value, as {@code perl.c} reads it. Only a value that is wholly
   * hexadecimal belongs to {@code -0x}; any other is the folder of {@code -x}.
   */
  private static final Pattern SWITCH =
      Pattern.compile(
          "0x\\p{XDigit}+\\z|0[0-7]{0,3}|l(?:0[0-7]{0,3}|[0-7]{1,3})?|[CFi]\\S*|D\\w*"
              + "|dt?[:=].*|dt(?!\\w)|[eEIMmVx].*|[acdfghnpsStTuUvwWX?]|-\\z",
          Pattern.DOTALL);

  private PerlSwitches() {}

  /**
   * The switches in a word such as {@code -0777lne}, each with its hyphen. What is left at a letter
   * that perl does not know comes last, and {@link #isKnown} tells it.
   */
  public static List<String> split(String word) {
    List<String> switches = new ArrayList<>();
    Matcher next = SWITCH.matcher(word);
    int at = 1;
    while (at < word.length()) {
      if (word.charAt(at) == ' ') {
        // As on a #! line, more switches may follow a space, and anything else there is ignored.
        String rest = word.substring(at).replaceFirst("^ +", "");
        at = rest.startsWith("-") ? word.length() - rest.length() + 1 : word.length();
      } else {
        int end = next.region(at, word.length()).lookingAt() ? next.end() : word.length();
        switches.add("-" + word.substring(at, end));
        at = end;
      }
    }
    return switches;
  }

  public static boolean isKnown(String single) {
    return SWITCH.matcher(single.substring(1)).matches();
  }

  /** Whether the words of a command line have a switch with one of these letters. */
  public static boolean has(List<String> words, String letters) {
    boolean isValue = false;
    for (String word : words) {
      List<String> switches = isValue || !word.startsWith("-") ? List.of() : split(word);
      if (switches.stream().anyMatch(single -> letters.indexOf(single.charAt(1)) >= 0)) {
        return true;
      }
      isValue = switches.stream().anyMatch(single -> single.matches("-[eEI]"));
    }
    return false;
  }
}
