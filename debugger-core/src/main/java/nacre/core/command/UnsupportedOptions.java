package nacre.core.command;

import java.util.Map;
import java.util.TreeMap;

/** The options of {@code perl -d} that mean nothing in Nacre. */
public final class UnsupportedOptions {
  private UnsupportedOptions() {}

  /** Why each does not apply, by name. */
  public static Map<String, String> reasons() {
    Map<String, String> why = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    why.put("CommandSet", "There is one set of commands, and the old `d` and `D` are in it.");
    why.put("CreateTTY", "Processes and threads share one prompt; see `targets`.");
    why.put("DollarCaretP", "Nacre depends on the value of `$^P` that it sets.");
    why.put("DumpDBFiles", "Source is not dumped as arrays; `f` and `l` show it.");
    why.put("DumpPackages", "Symbol tables are dumped one at a time, with `V PACKAGE`.");
    why.put("HistItemMinLength", "`H` lists each command of two characters or more.");
    why.put("ImmediateStop", "`stopAtCompile` and `b load` stop as early as perl can.");
    why.put("RemotePort", "`nacre listen` waits for a perl that is started elsewhere.");
    why.put("tkRunning", "The prompt is outside perl, so it cannot run Tk's event loop.");
    why.put("UsageOnly", "Nacre does not estimate memory; `objects` counts what is alive.");
    return why;
  }
}
