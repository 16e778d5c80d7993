package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import com.google.gson.JsonObject;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import nacre.core.replay.Stride;
import nacre.core.system.FaultLog;
import nacre.core.system.Threads;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Motion;
import org.eclipse.lsp4j.debug.BreakpointLocationsArguments;
import org.eclipse.lsp4j.debug.CancelArguments;
import org.eclipse.lsp4j.debug.CompletionsArguments;
import org.eclipse.lsp4j.debug.ContinueArguments;
import org.eclipse.lsp4j.debug.DataBreakpointInfoArguments;
import org.eclipse.lsp4j.debug.EvaluateArguments;
import org.eclipse.lsp4j.debug.ExceptionInfoArguments;
import org.eclipse.lsp4j.debug.InitializeRequestArguments;
import org.eclipse.lsp4j.debug.NextArguments;
import org.eclipse.lsp4j.debug.OutputEventArgumentsCategory;
import org.eclipse.lsp4j.debug.PauseArguments;
import org.eclipse.lsp4j.debug.RestartFrameArguments;
import org.eclipse.lsp4j.debug.ReverseContinueArguments;
import org.eclipse.lsp4j.debug.ScopesArguments;
import org.eclipse.lsp4j.debug.SetBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetDataBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetExceptionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetExpressionArguments;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetVariableArguments;
import org.eclipse.lsp4j.debug.SourceArguments;
import org.eclipse.lsp4j.debug.StackTraceArguments;
import org.eclipse.lsp4j.debug.StepBackArguments;
import org.eclipse.lsp4j.debug.StepInArguments;
import org.eclipse.lsp4j.debug.StepInTargetsArguments;
import org.eclipse.lsp4j.debug.StepOutArguments;
import org.eclipse.lsp4j.debug.VariablesArguments;
import org.eclipse.lsp4j.jsonrpc.debug.messages.DebugRequestMessage;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;

/**
 * {@code nacre dap}. One thread takes the editor's requests and the session's news in turn, so an
 * answer always comes before the events that follow from it.
 */
public final class DebugAdapter {
  private static final Duration GRACE = Duration.ofSeconds(4);

  private record Handler<A>(Class<A> type, Function<A, @Nullable Object> answer) {}

  private final Map<String, Handler<?>> handlers = new HashMap<>();
  private final ExecutorService turns = Executors.newSingleThreadExecutor(Threads.named("dap"));
  private final CompletableFuture<Boolean> over = new CompletableFuture<>();
  private final Connection connection;
  private final Client client;
  private final Lifecycle lifecycle;
  private final OpenRequests open;
  private final Resumptions resumptions;

  private DebugAdapter(InputStream in, OutputStream out) {
    connection = new Connection(in, out);
    client = new Client(connection, this::later);
    Debuggee debuggee = new Debuggee();
    Handles handles = new Handles(client, debuggee, this::reportProblem);
    Sources sources = new Sources(client, debuggee);
    BreakpointSets sets = new BreakpointSets(client, debuggee);
    DebugConsole console = new DebugConsole(client, debuggee, handles);
    DataBreakpoints data = new DataBreakpoints(debuggee, handles, sets);
    EventReporter reports = new EventReporter(client, debuggee, handles, sets, data, sources);
    lifecycle = new Lifecycle(client, debuggee, sets, sources, reports, console);
    open = new OpenRequests(lifecycle::interrupt);
    resumptions = new Resumptions(debuggee, console);

    on("initialize", InitializeRequestArguments.class, client::initialize);
    act("launch", JsonObject.class, given -> lifecycle.begin(given, LaunchRequest::session));
    act("attach", JsonObject.class, given -> lifecycle.begin(given, AttachRequest::session));
    act("configurationDone", JsonObject.class, none -> lifecycle.configurationDone());
    act("restart", JsonObject.class, lifecycle::restart);
    act("terminate", JsonObject.class, none -> terminate());
    act("disconnect", JsonObject.class, none -> finish());
    act("cancel", CancelArguments.class, doneOnReceipt -> {});

    BreakpointRequests breakpoints = new BreakpointRequests(client, sets, sources);
    on("setBreakpoints", SetBreakpointsArguments.class, breakpoints::lines);
    on("setFunctionBreakpoints", SetFunctionBreakpointsArguments.class, breakpoints::subs);
    on("setExceptionBreakpoints", SetExceptionBreakpointsArguments.class, breakpoints::exceptions);
    on(
        "breakpointLocations",
        BreakpointLocationsArguments.class,
        new BreakpointLocations(client, debuggee, sources)::find);
    on("dataBreakpointInfo", DataBreakpointInfoArguments.class, data::offer);
    on("setDataBreakpoints", SetDataBreakpointsArguments.class, data::replace);

    StepRequests motions = new StepRequests(client, debuggee, handles, reports);
    on("continue", ContinueArguments.class, motions::proceed);
    act("next", NextArguments.class, a -> motions.move(a.getThreadId(), Motion.STEP_OVER_BLOCKS));
    act("stepIn", StepInArguments.class, motions::stepIn);
    on("stepInTargets", StepInTargetsArguments.class, motions::targets);
    act("stepOut", StepOutArguments.class, a -> motions.move(a.getThreadId(), Motion.STEP_OUT));
    act("restartFrame", RestartFrameArguments.class, motions::restartFrame);
    act("stepBack", StepBackArguments.class, a -> motions.back(a.getThreadId(), Stride.OVER));
    act(
        "reverseContinue",
        ReverseContinueArguments.class,
        a -> motions.back(a.getThreadId(), Stride.BREAKPOINT));
    act("pause", PauseArguments.class, a -> debuggee.session().target(a.getThreadId()).pause());

    StackRequests stack = new StackRequests(client, debuggee, handles, sources);
    on("threads", JsonObject.class, none -> stack.threads());
    on("stackTrace", StackTraceArguments.class, stack::trace);
    on("exceptionInfo", ExceptionInfoArguments.class, stack::exception);
    on("source", SourceArguments.class, sources::text);
    on("loadedSources", JsonObject.class, none -> sources.loaded());

    VariableRequests variables = new VariableRequests(handles);
    on("scopes", ScopesArguments.class, variables::scopes);
    on("variables", VariablesArguments.class, variables::variables);
    on("setVariable", SetVariableArguments.class, variables::set);
    EvaluateRequests expressions = new EvaluateRequests(handles, console);
    on("evaluate", EvaluateArguments.class, expressions::evaluate);
    on("setExpression", SetExpressionArguments.class, expressions::set);
    on("completions", CompletionsArguments.class, console::complete);
  }

  /** Serves the editor until it disconnects or goes. Returns the status to exit with. */
  public static int serveStandardStreams() {
    OutputStream out = System.out;
    // Anything that a library printed would break the protocol.
    System.setOut(System.err);
    DebugAdapter adapter = new DebugAdapter(System.in, out);
    // Editors end an adapter with these, and warn of any status but 0.
    Signals.register("INT", adapter::editorGone);
    Signals.register("TERM", adapter::editorGone);
    return adapter.run();
  }

  /** The same on any pair of streams. */
  public static int serve(InputStream in, OutputStream out) {
    return new DebugAdapter(in, out).run();
  }

  private int run() {
    Threads.start(
        "editor",
        () -> {
          try {
            connection.listen(this::receive, this::isLast);
          } finally {
            editorGone();
          }
        });
    Threads.await(over);
    return 0;
  }

  private <A> void on(String command, Class<A> type, Function<A, @Nullable Object> answer) {
    handlers.put(command, new Handler<>(type, answer));
  }

  private <A> void act(String command, Class<A> type, Consumer<A> action) {
    on(
        command,
        type,
        arguments -> {
          action.accept(arguments);
          return null;
        });
  }

  /** What ends an expression that never returns cannot wait for its turn behind it. */
  private void receive(DebugRequestMessage request) {
    open.received(request);
    guarded(
        () -> {
          switch (String.valueOf(request.getMethod())) {
            case "pause", "restart", "terminate" -> lifecycle.interrupt();

            case "cancel" -> open.cancel(connection.arguments(request, CancelArguments.class));
            default -> {}
          }
        },
        this::reportProblem);
    later(() -> answer(request));
  }

  /** The adapter ends soon, even if its thread waits for something that cannot be interrupted. */
  private void disconnectSoon() {
    lifecycle.interrupt();
    Threads.start(
        "disconnect",
        () -> {
          if (Threads.await(over, GRACE).isEmpty()) {
            lifecycle.disconnect();
            Threads.await(over, GRACE);
            over.complete(true);
          }
        });
  }

  private void editorGone() {
    disconnectSoon();
    later(this::finish);
  }

  private boolean isLast(DebugRequestMessage request) {
    return "disconnect".equals(request.getMethod())
        || ("terminate".equals(request.getMethod()) && client.expectsExitAtTerminate());
  }

  private void terminate() {
    if (client.expectsExitAtTerminate()) {
      finish();
    } else {
      lifecycle.terminate();
    }
  }

  private void finish() {
    lifecycle.disconnect();
    if (client.expectsExitAtTerminate()) {
      connection.stopEvents();
    }
    later(() -> over.complete(true));
  }

  private void answer(DebugRequestMessage request) {
    try {
      connection.answer(request, open.answer(request, () -> handle(request)));
    } catch (DebugException e) {
      connection.refuse(request, e);
    } catch (RuntimeException | Error e) {
      connection.refuse(
          request, new DebugException(DebugException.Code.INTERNAL, FaultLog.explain(e)));
    }
  }

  private @Nullable Object handle(DebugRequestMessage request) {
    Handler<?> handler = handlers.get(request.getMethod());
    if (handler == null) {
      throw mistake("Nacre does not support the request '" + request.getMethod() + "'.");
    }
    return resumptions.answer(request, () -> call(handler, request));
  }

  private <A> @Nullable Object call(Handler<A> handler, DebugRequestMessage request) {
    return handler.answer.apply(connection.arguments(request, handler.type));
  }

  private void later(Runnable work) {
    turns.execute(() -> guarded(work, this::reportProblem));
  }

  private void reportProblem(String why) {
    connection.output(OutputEventArgumentsCategory.IMPORTANT, why + "\n");
  }

  private static void guarded(Runnable work, Consumer<String> failed) {
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      failed.accept(FaultLog.explain(e));
    }
  }
}
