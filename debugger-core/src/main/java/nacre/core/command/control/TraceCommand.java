package nacre.core.command.control;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.session.Session;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Inspect.Evaluate;

/** Prints statements as they run. */
public final class TraceCommand implements Command {
  private static final Pattern ARGUMENTS = Pattern.compile("(?s)(\\d+(?=\\s|$))?\\s*(.*)");

  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "t", "Trace statements")
        .form(
            "t [DEPTH]",
            "Turn the printing of each statement on or off, down to DEPTH calls below this one.")
        .form("t [DEPTH] EXPR", "Run EXPR, and print its statements.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Matcher parts = ARGUMENTS.matcher(arguments);
    int depth =
        parts.matches() && parts.group(1) != null ? CommandContext.number(parts.group(1)) : 0;
    Session session = context.session();
    Settings before = session.settings();
    if (!parts.group(2).isEmpty()) {
      session.configure(before.with(Setting.TRACE, true).with(Setting.TRACE_DEPTH, depth));
      try {
        context.evaluate(parts.group(2), Evaluate.Mode.STATEMENT);
      } finally {
        session.configure(before);
      }
      return;
    }
    boolean on = !before.isOn(Setting.TRACE);
    session.configure(before.with(Setting.TRACE, on).with(Setting.TRACE_DEPTH, on ? depth : 0));
    context.println(
        "Trace = " + (on ? "on" : "off") + (on && depth > 0 ? " (to level " + depth + ")" : ""));
  }
}
