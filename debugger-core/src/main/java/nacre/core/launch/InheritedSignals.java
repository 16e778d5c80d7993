package nacre.core.launch;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The signals that were blocked and ignored when Nacre was started. Java changes both for its
 * children, and the agent puts them back.
 */
final class InheritedSignals {
  /** The launcher sets it to two lines of Linux's {@code /proc/self/status}. */
  private static final String PROPERTY = "nacre.signals";

  private static final Pattern MASKS =
      Pattern.compile("SigBlk:\\s*(\\p{XDigit}+)\\s+SigIgn:\\s*(\\p{XDigit}+)");

  private InheritedSignals() {}

  /** Where they are not known, nothing is blocked, and nothing more is ignored. */
  static ProcessBuilder passTo(ProcessBuilder perl) {
    Matcher masks = MASKS.matcher(System.getProperty(PROPERTY, ""));
    perl.environment()
        .put("NACRE_SIGNALS", masks.matches() ? masks.group(1) + " " + masks.group(2) : "0 0");
    return perl;
  }
}
