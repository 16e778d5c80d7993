package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.launch.Launch;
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
import nacre.protocol.message.Inspect.Evaluate;
import nacre.protocol.message.Notice;
import nacre.tests.Product;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** A program in a folder of its own, under a {@link Session} with a real perl. */
public final class Debuggee implements ParameterResolver, AfterEachCallback {
  public static final String PROGRAM = "prog.pl";

  public final String perl;
  public final Path folder;
  public final List<String> switches = new ArrayList<>(List.of("-I."));
  public final List<String> arguments = new ArrayList<>();
  public final Map<String, String> environment = new HashMap<>();

  /** What log points and the agent have said. */
  public final List<String> logged = new CopyOnWriteArrayList<>();

  private final StringBuffer out = new StringBuffer();
  private final StringBuffer err = new StringBuffer();
  private Settings settings = Settings.DEFAULT;
  private Session session;

  public Debuggee(String perl) {
    this.perl = perl;
    try {
      folder = Files.createTempDirectory("debuggee").toRealPath();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == Debuggee.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return this;
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    close();
    assertThat(logged).noneMatch(text -> text.startsWith("The agent failed"));
  }

  public void close() throws IOException {
    if (session != null) {
      session.close();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }

  public Debuggee file(String name, String text) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), text);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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

  public Debuggee open(String program) {
    if (session != null) {
      session.close();
    }
    out.setLength(0);
    err.setLength(0);
    Launch launch =
        new Launch(
            perl, switches, program, arguments, folder, environment, Launch.Streams.CAPTURED);
    session = Session.of(launch, settings);
    session.subscribe(this::follow);
    return this;
  }

  public StopInfo start(String text) {
    return load(text).start();
  }

  public StopInfo start() {
    session.start();
    return stop();
  }

  /** Waits for the next stop. */
  public StopInfo stop() {
    Status status = session.awaitRest();
    assertThat(status).as("after %s%s%s", out, err, logged).isInstanceOf(Status.Stopped.class);
    return ((Status.Stopped) status).stop();
  }

  public StopInfo go(Motion motion) {
    session.resume(motion);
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
    session.resume(Motion.CONTINUE);
    return exit();
  }

  public int exit() {
    Status status = session.awaitRest();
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
    return session.evaluate(frame, text, Evaluate.Mode.PRINT);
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
    session.state().lexicals(frame).stream()
        .filter(variable -> !variable.shadowed())
        .forEach(variable -> found.put(variable.name(), ValueText.summary(variable.value())));
    return found;
  }

  public List<Frame> frames() {
    return session.state().stack(0, 1000).frames();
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

  public String out() {
    return out.toString();
  }

  public String err() {
    return err.toString();
  }

  public Session session() {
    return session;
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
