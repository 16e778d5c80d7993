package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.net.URI;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.Executor;
import org.eclipse.lsp4j.debug.Capabilities;
import org.eclipse.lsp4j.debug.CapabilitiesEventArguments;
import org.eclipse.lsp4j.debug.InitializeRequestArguments;
import org.jspecify.annotations.Nullable;

/** The client: how it counts, what it can do, and what it is told that Nacre can. */
final class Client {
  /** The clients that count a completion's start from 0, although they ask for columns from 1. */
  private static final Set<String> COMPLETING_FROM_0 =
      Set.of("vscode", "neovim", "dape", "vimspector");

  final Connection connection;
  private final Executor turns;
  private int firstLine = 1;
  private int firstColumn = 1;
  private boolean uris;
  private boolean terminal;
  private boolean stepsBack;
  private boolean types;
  private volatile boolean isDape;
  private int firstCompletionStart = 1;

  Client(Connection connection, Executor turns) {
    this.connection = connection;
    this.turns = turns;
  }

  /** An argument that the protocol requires, and that a client may still leave out. */
  static <T> T required(@Nullable T value, String name) {
    if (value == null) {
      throw mistake("The request lacks '" + name + "'.");
    }
    return value;
  }

  Capabilities initialize(InitializeRequestArguments client) {
    firstLine = Boolean.FALSE.equals(client.getLinesStartAt1()) ? 0 : 1;
    firstColumn = Boolean.FALSE.equals(client.getColumnsStartAt1()) ? 0 : 1;
    uris = "uri".equals(client.getPathFormat());
    terminal = Boolean.TRUE.equals(client.getSupportsRunInTerminalRequest());
    isDape = "dape".equals(client.getClientID());
    types = Boolean.TRUE.equals(client.getSupportsVariableType());
    firstCompletionStart =
        COMPLETING_FROM_0.contains(String.valueOf(client.getClientID())) ? 0 : firstColumn;
    later(() -> connection.event("initialized", null));

    Capabilities can = new Capabilities();
    can.setSupportsConfigurationDoneRequest(true);
    can.setSupportsFunctionBreakpoints(true);
    can.setSupportsConditionalBreakpoints(true);
    can.setSupportsHitConditionalBreakpoints(true);
    can.setSupportsLogPoints(true);
    can.setSupportsDataBreakpoints(true);
    can.setExceptionBreakpointFilters(BreakpointRequests.exceptionFilters());
    can.setSupportsExceptionFilterOptions(true);
    can.setSupportsExceptionInfoRequest(true);
    can.setSupportsDelayedStackTraceLoading(true);
    can.setSupportsEvaluateForHovers(true);
    can.setSupportsClipboardContext(true);
    can.setSupportsSetVariable(true);
    can.setSupportsStepInTargetsRequest(true);
    can.setSupportsRestartFrame(true);
    can.setSupportsSetExpression(true);
    can.setSupportsBreakpointLocationsRequest(true);
    can.setSupportsCancelRequest(true);
    can.setSupportsSingleThreadExecutionRequests(true);
    can.setSupportsCompletionsRequest(true);
    can.setCompletionTriggerCharacters(new String[] {"$", "@", "%", ">", "{", ":"});
    can.setSupportsLoadedSourcesRequest(true);
    can.setSupportsRestartRequest(true);
    can.setSupportsTerminateRequest(true);
    return can;
  }

  /** Does something on the adapter's thread, after the request in hand has been answered. */
  void later(Runnable work) {
    turns.execute(work);
  }

  /** Only a run that is recorded can step back, which the launch or the console decides. */
  synchronized void offerStepBack(boolean recorded) {
    if (recorded != stepsBack) {
      stepsBack = recorded;
      CapabilitiesEventArguments event = new CapabilitiesEventArguments();
      event.setCapabilities(new Capabilities());
      event.getCapabilities().setSupportsStepBack(recorded);
      connection.event("capabilities", event);
    }
  }

  boolean hasTerminal() {
    return terminal;
  }

  /**
   * Dape sends no disconnect after terminate. It warns unless the next thing that it hears, within
   * a tenth of a second, is that the adapter has exited. Any thread may call this.
   */
  boolean expectsExitAtTerminate() {
    return isDape;
  }

  boolean showsTypes() {
    return types;
  }

  int completionStartOut(int offset) {
    return offset + firstCompletionStart;
  }

  int lineOut(int line) {
    return line - 1 + firstLine;
  }

  int lineIn(int line) {
    return line + 1 - firstLine;
  }

  int firstColumn() {
    return firstColumn;
  }

  String pathOut(Path path) {
    return uris ? path.toUri().toString() : path.toString();
  }

  Path pathIn(String path) {
    try {
      return uris && path.startsWith("file:") ? Path.of(URI.create(path)) : Path.of(path);
    } catch (IllegalArgumentException e) {
      throw mistake("'" + path + "' cannot be the name of a file.");
    }
  }
}
