package nacre.cli.dap;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.protocol.data.Motion;
import org.eclipse.lsp4j.debug.ContinueResponse;
import org.eclipse.lsp4j.jsonrpc.debug.messages.DebugRequestMessage;
import org.jspecify.annotations.Nullable;

/** What the requests that let a thread run have in common. */
final class Resumptions {
  private static final Set<String> COMMANDS = Set.of("continue", "next", "stepIn", "stepOut");

  private final Debuggee debuggee;
  private final DebugConsole console;

  Resumptions(Debuggee debuggee, DebugConsole console) {
    this.debuggee = debuggee;
    this.console = console;
  }

  /**
   * The body of any request's answer. The other threads run too only if {@code singleThread} is
   * there and false: most editors never send it, and offer to resume each thread by itself.
   */
  @Nullable Object answer(DebugRequestMessage request, Supplier<@Nullable Object> handler) {
    if (!COMMANDS.contains(request.getMethod())) {
      return handler.get();
    }
    boolean all =
        request.getParams() instanceof JsonObject given
            && new JsonPrimitive(false).equals(given.get("singleThread"));
    List<Stop> stops = all ? stops() : List.of();
    console.editorResumes();
    Object body = handler.get();
    // The stop of the thread that was named is over by now.
    stops.stream()
        .filter(stop -> stop.can(Stop.Capability.RESUME))
        .forEach(stop -> stop.resume(Motion.CONTINUE));
    if (all && body instanceof ContinueResponse continued) {
      continued.setAllThreadsContinued(true);
    }
    return body;
  }

  private List<Stop> stops() {
    return debuggee.targets().stream()
        .map(debuggee::status)
        .filter(Status.Stopped.class::isInstance)
        .map(Status::stop)
        .toList();
  }
}
