package nacre.tests.session;

import static java.util.Objects.requireNonNull;
import static nacre.tests.session.FakeAgent.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.cli.dap.DebugAdapter;
import nacre.core.system.Threads;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import org.eclipse.lsp4j.debug.ConfigurationDoneArguments;
import org.eclipse.lsp4j.debug.ContinueArguments;
import org.eclipse.lsp4j.debug.DataBreakpoint;
import org.eclipse.lsp4j.debug.DataBreakpointInfoArguments;
import org.eclipse.lsp4j.debug.DisconnectArguments;
import org.eclipse.lsp4j.debug.EvaluateArguments;
import org.eclipse.lsp4j.debug.InitializeRequestArguments;
import org.eclipse.lsp4j.debug.NextArguments;
import org.eclipse.lsp4j.debug.OutputEventArguments;
import org.eclipse.lsp4j.debug.ScopesArguments;
import org.eclipse.lsp4j.debug.SetDataBreakpointsArguments;
import org.eclipse.lsp4j.debug.StackFrame;
import org.eclipse.lsp4j.debug.StackTraceArguments;
import org.eclipse.lsp4j.debug.StoppedEventArguments;
import org.eclipse.lsp4j.debug.Variable;
import org.eclipse.lsp4j.debug.VariablesArguments;
import org.eclipse.lsp4j.debug.launch.DSPLauncher;
import org.eclipse.lsp4j.debug.services.IDebugProtocolClient;
import org.eclipse.lsp4j.debug.services.IDebugProtocolServer;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How targets, frames and values reach an editor, with agents that do what a test tells them. */
class DapMappingTest implements IDebugProtocolClient {
  @TempDir Path folder;
  private final BlockingQueue<StoppedEventArguments> stops = new LinkedBlockingQueue<>();
  private final CompletableFuture<Integer> port = new CompletableFuture<>();
  private final ExecutorService reading = Executors.newCachedThreadPool(Threads.named("editor"));
  private IDebugProtocolServer adapter;

  @Override
  public void stopped(StoppedEventArguments stop) {
    stops.add(stop);
  }

  @Override
  public void output(OutputEventArguments output) {
    Matcher listening = Pattern.compile("Listening on [\\d.]+:(\\d+)").matcher(output.getOutput());
    if (listening.find()) {
      port.complete(Integer.valueOf(listening.group(1)));
    }
  }

  @BeforeEach
  void attach() throws Exception {
    Pipe requests = Pipe.open();
    Pipe answers = Pipe.open();
    reading.execute(
        () ->
            DebugAdapter.serve(
                Channels.newInputStream(requests.source()),
                Channels.newOutputStream(answers.sink())));
    Launcher<IDebugProtocolServer> launcher =
        DSPLauncher.createClientLauncher(
            this,
            Channels.newInputStream(answers.source()),
            Channels.newOutputStream(requests.sink()),
            reading,
            null);
    launcher.startListening();
    adapter = launcher.getRemoteProxy();
    InitializeRequestArguments editor = new InitializeRequestArguments();
    editor.setAdapterID("nacre");
    editor.setSupportsVariableType(true);
    get(adapter.initialize(editor));
    get(adapter.attach(Map.of("port", "0", "agent", folder.toString())));
    get(adapter.configurationDone(new ConfigurationDoneArguments()));
  }

  @AfterEach
  void disconnect() throws Exception {
    get(adapter.disconnect(new DisconnectArguments()));
  }

  @Test
  void eachTargetIsAThread() throws Exception {
    connect(10);
    connect(11);
    assertThat(get(adapter.threads()).getThreads())
        .extracting(thread -> thread.getId() + " " + thread.getName())
        .containsExactly("1 prog.pl (process 10)", "2 prog.pl (process 11)");
  }

  @ParameterizedTest
  @CsvSource({
    "ENTRY, entry",
    "STEP, step",
    "BREAKPOINT, breakpoint",
    "PROGRAM, breakpoint",
    "WATCH, data breakpoint",
    "DIE, exception",
    "PAUSE, pause"
  })
  void aStopHasTheProtocolsReason(StopInfo.Reason reason, String word) throws Exception {
    connect(10).stopAt(5, reason, null);
    assertThat(nextStop().getReason()).isEqualTo(word);
  }

  @Test
  void anExceptionInBytesReadsAsText() throws Exception {
    connect(10).stopAt(5, StopInfo.Reason.DIE, string("cafÃ© closed\n"));
    assertThat(nextStop().getText()).isEqualTo("café closed");
  }

  @Test
  void aHookRunsOnceForEachStopHoweverTheThreadsAreReadAndResumed() throws Exception {
    FakeAgent first = connect(10);
    FakeAgent second = connect(11);
    type("< $count++", null);
    first.stopAt(5);
    nextStop();
    first.awaitRequest("Evaluate");
    for (int line = 7; line < 10; line++) {
      second.stopAt(line);
      nextStop();
      int stopsSoFar = line - 6;
      eventually().until(() -> Collections.frequency(second.requests, "Evaluate") == stopsSoFar);
      assertThat(frames(2)[0].getLine()).isEqualTo(line);
      assertThat(type("T", frames(1)[0].getId())).contains("main::work");
      ContinueArguments thread = new ContinueArguments();
      thread.setThreadId(2);
      get(adapter.continue_(thread));
    }
    assertThat(first.requests).containsOnlyOnce("Evaluate");
  }

  @Test
  void aDataBreakpointCanBeSetBeforeThereIsAThread() throws Exception {
    DataBreakpointInfoArguments variable = new DataBreakpointInfoArguments();
    variable.setName("$main::count");
    DataBreakpoint wanted = new DataBreakpoint();
    wanted.setDataId(get(adapter.dataBreakpointInfo(variable)).getDataId());
    SetDataBreakpointsArguments all = new SetDataBreakpointsArguments();
    all.setBreakpoints(new DataBreakpoint[] {wanted});
    assertThat(get(adapter.setDataBreakpoints(all)).getBreakpoints()[0].isVerified()).isTrue();
    assertThat(connect(10).requests).contains("SetWatch");
  }

  @Test
  void aStepResumesOnlyItsThread() throws Exception {
    FakeAgent first = stopped(10, 5);
    FakeAgent second = stopped(11, 7);
    next(2);
    second.awaitRequest("Resume");
    assertThat(frames(1)).extracting(StackFrame::getName).containsExactly("main::work", "main");
    assertThat(first.requests).doesNotContain("Resume");
  }

  @Test
  void aFrameLastsForOneStop() throws Exception {
    FakeAgent agent = stopped(10, 5);
    ScopesArguments old = new ScopesArguments();
    old.setFrameId(frames(1)[0].getId());
    next(1);
    agent.stopAt(6);
    nextStop();
    assertThatThrownBy(() -> get(adapter.scopes(old))).hasMessageContaining("earlier stop");
  }

  @Test
  void aVariableOpensOnItsPartsWithThePerlThatLeadsToThem() throws Exception {
    Referent dog = new Referent(64, "HASH", "Dog", 1, null, null, null, null, null, Set.of());
    Value reference = new Value(Value.Kind.REFERENCE, "", 0, Set.of(), dog);
    stopped(10, 5)
        .answer(
            "Lexicals",
            body ->
                List.of(
                    new nacre.protocol.data.Variable(
                        "$dog", nacre.protocol.data.Variable.Scope.MY, 32, reference, null, false)))
        .answer(
            "Slots",
            body -> new Contents(dog, List.of(new Slot(Slot.Role.KEY, "name", string("Rex"))), 1));
    ScopesArguments frame = new ScopesArguments();
    frame.setFrameId(frames(1)[0].getId());
    Variable variable =
        onlyVariable(get(adapter.scopes(frame)).getScopes()[0].getVariablesReference());
    assertThat(variable)
        .extracting(Variable::getName, Variable::getType)
        .containsExactly("$dog", "Dog");
    assertThat(onlyVariable(variable.getVariablesReference()))
        .extracting(Variable::getName, Variable::getValue, Variable::getEvaluateName)
        .containsExactly("name", "'Rex'", "$dog->{name}");
  }

  private FakeAgent connect(long pid) throws Exception {
    return new FakeAgent(get(port), folder).greet(pid);
  }

  private FakeAgent stopped(long pid, int line) throws Exception {
    FakeAgent agent = connect(pid);
    agent.stopAt(line);
    nextStop();
    return agent;
  }

  private StoppedEventArguments nextStop() throws InterruptedException {
    return requireNonNull(stops.poll(60, TimeUnit.SECONDS), "no stop was reported");
  }

  private String type(String line, Integer frame) throws Exception {
    EvaluateArguments typed = new EvaluateArguments();
    typed.setContext("repl");
    typed.setExpression(line);
    typed.setFrameId(frame);
    return get(adapter.evaluate(typed)).getResult();
  }

  private void next(int thread) throws Exception {
    NextArguments step = new NextArguments();
    step.setThreadId(thread);
    get(adapter.next(step));
  }

  private StackFrame[] frames(int thread) throws Exception {
    StackTraceArguments request = new StackTraceArguments();
    request.setThreadId(thread);
    return get(adapter.stackTrace(request)).getStackFrames();
  }

  private Variable onlyVariable(int reference) throws Exception {
    VariablesArguments request = new VariablesArguments();
    request.setVariablesReference(reference);
    Variable[] all = get(adapter.variables(request)).getVariables();
    assertThat(all).hasSize(1);
    return all[0];
  }

  private static Value string(String text) {
    return new Value(Value.Kind.STRING, text, 0, Set.of(), null);
  }

  private static <T> T get(Future<T> answer) throws Exception {
    return answer.get(60, TimeUnit.SECONDS);
  }
}
