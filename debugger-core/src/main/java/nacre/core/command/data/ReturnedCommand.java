package nacre.core.command.data;

import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Option;
import nacre.core.presentation.CallResult;
import nacre.core.summary.Previews;
import nacre.protocol.data.CallResults;
import nacre.protocol.data.Context;
import nacre.protocol.data.Returned;
import nacre.protocol.data.StopInfo;

/** Shows what the calls of the last step gave back. */
public final class ReturnedCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Help.Topic.DATA, "returned", "What the last calls returned")
        .form(
            "returned",
            "Show what the calls that the last step passed over returned. See `callResults`.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    StopInfo stop = context.stop().info();
    Returned left = stop.returned();
    if (left != null && left.known()) {
      show(context, new CallResults(List.of(left), false));
    } else if (stop.results() != null) {
      show(context, stop.results());
    } else if (context.options().isOn(Option.CALL_RESULTS)) {
      context.note("No call was seen to return a value on the way to this stop.");
    } else {
      context.note("Steps do not look at what calls return. Turn that on with 'o callResults=1'.");
    }
  }

  /** A line for each call. */
  public static void show(CommandContext context, CallResults results) {
    Previews previews = Previews.at(context.stop());
    for (Returned call : results.calls()) {
      String values = String.join(", ", previews.of(call.values()));
      context.println(
          call.sub()
              + " returned "
              + (call.context() == Context.LIST ? "(" + values + ")" : values));
    }
    if (results.partial()) {
      context.note("To keep the step quick, " + CallResult.PARTIAL + ".");
    }
  }
}
