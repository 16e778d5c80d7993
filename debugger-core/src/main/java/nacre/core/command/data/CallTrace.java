package nacre.core.command.data;

import java.util.HashMap;
import java.util.Map;
import nacre.core.command.CommandContext;
import nacre.core.command.Option;
import nacre.core.command.Options;
import nacre.protocol.data.Call;
import nacre.protocol.data.Context;

/** The lines that the {@code frame} option prints. */
public final class CallTrace {
  private static final int EXITS = 2;
  private static final int ARGUMENTS = 4;
  private static final int ADDRESSES = 8;
  private static final int RESULTS = 16;

  /** An exit reports results, so the arguments that its line repeats are kept from the entry. */
  private final Map<Integer, String> arguments = new HashMap<>();

  public void show(CommandContext usual, Call call) {
    Options options = usual.options();
    CommandContext context = usual.writingTo(options.traceConsole(usual.console()));
    int bits = options.number(Option.FRAME);
    String indent = " ".repeat(Math.max(0, call.depth() + (call.entering() ? 1 : -1)));
    if (call.entering()) {
      arguments.put(
          call.depth(),
          CallText.arguments(
              call.values(), false, (bits & ADDRESSES) != 0, options.number(Option.MAX_TRACE_LEN)));
    }
    if (call.entering() || (bits & EXITS) != 0) {
      context.println(indent + ((bits & ARGUMENTS) == 0 ? brief(call) : full(call)));
    }
    if (!call.entering() && (bits & RESULTS) != 0 && call.context() != Context.VOID) {
      Returns.outline(context, indent, call);
    }
  }

  private static String brief(Call call) {
    return (call.entering() ? "entering " : "exited ") + call.sub();
  }

  private String full(Call call) {
    return (call.entering() ? "in  " : "out ")
        + CallText.sign(call.context())
        + "="
        + call.sub()
        + arguments.getOrDefault(call.depth(), "")
        + " from "
        + call.file()
        + ":"
        + call.line();
  }
}
