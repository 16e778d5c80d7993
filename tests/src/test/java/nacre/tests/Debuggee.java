package nacre.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import nacre.cli.terminal.TerminalFrontEnd;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.heap.Heap;
import nacre.core.launch.Launch;
import nacre.core.live.LaunchedSession;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.value.ValueText;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.data.Site;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.protocol.message.Notice;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A program in a folder of its own, under a real perl. A test takes it as the parameter of an
 * {@link EveryPerl} method, or registers one for the perl on {@code PATH}:
 *
 * <pre>
 * &#64;RegisterExtension final Debuggee perl = Debuggee.inTerminal();
 *
 * perl.startAtPrompt("my $x = 6;\n1;\n");
 * perl.type("n", "p $x * 7").isEqualTo("42\n");
 * </pre>
 */
public final class Debuggee implements AfterEachCallback {
  public static final String PROGRAM = "prog.pl";

  public final String perl;
  public final Path folder = TestFolder.create();
  public final List<String> switches = new ArrayList<>(List.of("-I."));
  public final List<String> arguments = new ArrayList<>();
  public final Map<String, String> environment = new HashMap<>();

  /** What log points and the agent have said. */
  public final List<String> logged = new CopyOnWriteArrayList<>();

  private final StringBuffer out = new StringBuffer();
  private final StringBuffer err = new StringBuffer();
  private Settings settings = Settings.DEFAULT;
  private Session session;
  private Selection selection;
  private Prompt prompt;

  public Debuggee() {
    this("perl");
  }

  public Debuggee(String perl) {
    this.perl = perl;
  }

  /** With the settings of {@code nacre term}, and output that is not buffered. */
  public static Debuggee inTerminal() {
    return new Debuggee().with(TerminalFrontEnd.DEFAULT_SETTINGS).with(Setting.UNBUFFERED, 1);
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    close();
    assertThat(logged).noneMatch(text -> text.startsWith("The agent failed"));
  }

  public void close() throws IOException {
    closeSession();
    TestFolder.delete(folder);
  }

  /** Writes a file into the program's working directory, which is also on {@code @INC}. */
  public Debuggee file(String name, String text) {
    TestFolder.write(folder, name, text);
    return this;
  }

  public Debuggee with(Settings all) {
    settings = all;
    return this;
  }

  public Debuggee with(Setting setting, int value) {
    settings = settings.with(setting, value);
    return this;
  }

  /** Skips the test on a build of perl that has no ithreads. */
  public void needsThreads() {
    assumeTrue(
        new Product(folder).runOther(List.of(perl, "-Mthreads", "-e1")).status() == 0,
        "this perl has no threads");
  }

  /** Makes a new session for the file {@link #PROGRAM}, which is not started. */
  public Debuggee load(String text) {
    return file(PROGRAM, text).open(PROGRAM);
  }

  /** How perl is started on a file of the folder. */
  public Launch launch(String program) {
    return new Launch(
        perl, switches, program, arguments, folder, environment, Launch.Streams.CAPTURED);
  }

  /** The session is recorded, in memory, if the settings ask for that. */
  public Debuggee open(String program) {
    return open(
        settings.isOn(Setting.RECORD)
            ? LaunchedSession.recorded(launch(program), settings, null)
            : LaunchedSession.of(launch(program), settings));
  }

  /** Takes a session that was made elsewhere, and has not been started. */
  public Debuggee open(Session next) {
    closeSession();
    out.setLength(0);
    err.setLength(0);
    session = next;
    selection = new Selection(next);
    session.subscribe(this::follow);
    return this;
  }

  /** Starts a program under a command line, and gives what is shown up to the first prompt. */
  public AbstractStringAssert<?> startAtPrompt(String text) {
    return startAtPrompt(text, null);
  }

  /** The same with {@code PERLDB_OPTS}. A file named {@code startup} is the start-up file. */
  public AbstractStringAssert<?> startAtPrompt(String text, String options) {
    return load(text).beginPrompt(options);
  }

  /** The same for the session that is open. */
  public AbstractStringAssert<?> startAtPrompt() {
    return beginPrompt(null);
  }

  /** Types each line at the prompt, and gives what the last one showed. */
  public AbstractStringAssert<?> type(String... lines) {
    return prompt.type(lines);
  }

  public Prompt prompt() {
    return prompt;
  }

  public StopInfo start(String text) {
    return load(text).start();
  }

  public StopInfo start() {
    selection.start();
    return stop();
  }

  /** Waits for the next stop. */
  public StopInfo stop() {
    Status status = selection.awaitRest();
    assertThat(status).as("after %s%s%s", out, err, logged).isInstanceOf(Status.Stopped.class);
    return ((Status.Stopped) status).info();
  }

  public StopInfo go(Motion motion) {
    selection.resume(motion);
    return stop();
  }

  public StopInfo proceed() {
    return go(Motion.CONTINUE);
  }

  public StopInfo runTo(int line) {
    return go(Motion.runTo(Site.line(PROGRAM, line)));
  }

  /** The lines at which some of the same motion end. */
  public List<Integer> lines(Motion motion, int times) {
    return Stream.generate(() -> go(motion).location().line()).limit(times).toList();
  }

  /** Lets it run to its end, and gives its exit status. */
  public int finish() {
    selection.resume(Motion.CONTINUE);
    return exit();
  }

  public int exit() {
    Status status = selection.awaitRest();
    assertThat(status).isInstanceOf(Status.Exited.class);
    return ((Status.Exited) status).code();
  }

  public Breakpoint breakAt(int line) {
    return breakAt(Site.line(PROGRAM, line));
  }

  public Breakpoint breakAt(Site site) {
    return add(BreakpointRule.at(site));
  }

  public Breakpoint add(BreakpointRule rule) {
    return session.breakpoints().add(rule);
  }

  public Evaluation evaluate(int frame, String text) {
    return selection.stop().evaluate(frame, text, Evaluate.Mode.PRINT);
  }

  /** The value of a variable or a path in the innermost frame. */
  public Value value(String path) {
    Evaluation result = selection.stop().evaluate(0, path, Evaluate.Mode.PATH);
    assertThat(result.error()).isNull();
    return result.values().get(0);
  }

  /** Runs a program up to its end, and stops there with its variables in scope. */
  public Debuggee stopAfter(String text) {
    with(Setting.STOP_AT_ENTRY, 0).startAtPrompt(text + ";\n$DB::single = 1;\n1;\n");
    stop();
    return this;
  }

  public String print(String text) {
    return print(0, text);
  }

  public String print(int frame, String text) {
    Evaluation result = evaluate(frame, text);
    assertThat(result.error()).isNull();
    return result.text();
  }

  /** The summaries of a frame's visible lexicals, by name. */
  public Map<String, String> lexicals(int frame) {
    Map<String, String> found = new LinkedHashMap<>();
    selection.state().lexicals(frame).stream()
        .filter(variable -> !variable.shadowed())
        .forEach(variable -> found.put(variable.name(), ValueText.summary(variable.value())));
    return found;
  }

  /** The heap at the present stop. */
  public Heap heap() {
    return Heap.of(selection.stop());
  }

  public List<Frame> frames() {
    return selection.state().stack(0, 1000).frames();
  }

  /** Such as 36. It is known once the program has started. */
  public int minorVersion() {
    return Integer.parseInt(session.targets().get(0).interpreter().version().split("\\.")[1]);
  }

  public long pid() {
    return session.targets().get(0).interpreter().pid();
  }

  public void awaitOutput(String text) {
    await()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(() -> assertThat(out).contains(text));
  }

  public void awaitErrors(String text) {
    await()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(() -> assertThat(err).contains(text));
  }

  public String out() {
    return out.toString();
  }

  public String err() {
    return err.toString();
  }

  public Selection selection() {
    return selection;
  }

  public Session session() {
    return session;
  }

  private AbstractStringAssert<?> beginPrompt(String options) {
    prompt = new Prompt(selection);
    prompt.commandLine().readStartup(folder.resolve("startup"), options);
    selection.start();
    prompt.commandLine().awaitPrompt();
    return assertThat(prompt.shown());
  }

  private void closeSession() {
    if (prompt != null) {
      prompt.close();
      prompt = null;
    }
    if (selection != null) {
      selection.close();
    }
  }

  private void follow(SessionEvent event) {
    if (event instanceof SessionEvent.Output output) {
      (output.error() ? err : out).append(output.text());
    } else if (event instanceof SessionEvent.Reported reported
        && reported.notice() instanceof Notice.Logged note) {
      logged.add(note.text());
    }
  }
}
