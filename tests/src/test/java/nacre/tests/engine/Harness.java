package nacre.tests.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import nacre.core.launch.Launch;
import nacre.core.live.LaunchedSession;
import nacre.core.recording.Recording;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.state.ProgramState;
import nacre.gui.WindowRequest;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Motion;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import nacre.protocol.data.Site;
import nacre.protocol.data.Variable;
import nacre.protocol.message.Notice;
import nacre.tests.Debuggee;
import nacre.tests.Prompt;
import nacre.tests.oracles.Seeds;
import org.junit.jupiter.api.function.Executable;

/** Runs a program alone and then under Nacre in several ways, and demands the same of each run. */
final class Harness {
  private static final Limits DEEP = new Limits(6, 50, 1500, 200, true);
  private static final List<Motion> MOTIONS =
      List.of(Motion.STEP_IN, Motion.STEP_IN, Motion.STEP_OVER, Motion.STEP_OVER, Motion.STEP_OUT);

  private static final List<Motion> WINDOW_MOTIONS =
      List.of(
          Motion.STEP_IN,
          Motion.STEP_OVER_BLOCKS,
          Motion.STEP_OVER_BLOCKS,
          Motion.into(List.of(1)),
          Motion.into(List.of(2)),
          Motion.STEP_OUT);

  /** Every command that only looks. */
  private static final List<String> COMMANDS =
      List.of(
          "T", "y", "y 1", "X", "V main", "l", "v", "L", "M", "S Nothing", "x \\@_", "p 1", "args");

  /** Those that take longer, and so are not tried at every stop. */
  private static final List<String> HEAP_COMMANDS =
      List.of(
          "objects", "leaks all", "holders $_[0]", "inspect $_[0]", "class", "graph objects.json");

  private static final int STOPS_BETWEEN_WALKS = 25;
  private static final int SHORT_WALK = 40;

  /** All that the world sees of a run. */
  record Outcome(String out, String err, int status) {
    /** Telling apart the statements of one line takes a string eval, which uses up a number. */
    Outcome withoutEvalNumbers() {
      String number = "\\(eval \\d+\\)";
      return new Outcome(
          out.replaceAll(number, "(eval)"), err.replaceAll(number, "(eval)"), status);
    }
  }

  /**
   * One way to debug a program.
   *
   * @param steps how many to make, each one of the motions
   * @param looks at how many of the first stops to ask for everything
   */
  private record Way(
      Settings settings, List<Site> catches, List<Motion> motions, int steps, int looks) {}

  private final Debuggee perl;
  private final String program;
  private final String input;
  private final Outcome alone;
  private Settings window = WindowRequest.DEFAULT_SETTINGS.with(Setting.RECORD, Recording.STOPS);

  Harness(Debuggee perl, String program, String input) throws IOException, InterruptedException {
    this.perl = perl;
    this.program = program;
    this.input = input;
    alone = runAlone();
  }

  /** For a program that prints {@code $|}, which the window sets on purpose. */
  Harness keepingOutputBuffered() {
    window = window.with(Setting.UNBUFFERED, false);
    return this;
  }

  Outcome alone() {
    return alone;
  }

  /**
   * @param steps how many statements to step through, before the program is left to run
   * @param looks at how many stops to ask for everything
   */
  void compare(int steps, int looks) {
    Settings tracking = Settings.DEFAULT.with(Setting.TRACK_OBJECTS, true);
    Settings printRet = Settings.DEFAULT.with(Setting.RETURN_VALUES, 2);
    Settings recorded = Settings.DEFAULT.with(Setting.RECORD, Recording.STATEMENTS);
    List<Site> catches =
        List.of(Site.of(Site.Kind.DIE, "/will not be thrown/"), Site.of(Site.Kind.WARN, ""));
    List<Site> uncaught = List.of(Site.of(Site.Kind.UNCAUGHT, ""), Site.of(Site.Kind.ESCAPE, ""));
    List<Motion> stepIn = List.of(Motion.STEP_IN);
    assertAll(
        () ->
            assertThat(debug(new Way(Settings.DEFAULT, List.of(), stepIn, 0, 0)))
                .as("running freely")
                .isEqualTo(alone),
        same("stepping every statement", new Way(Settings.DEFAULT, List.of(), stepIn, steps, 0)),
        same("stopping and looking", new Way(tracking, catches, MOTIONS, looks, looks)),
        same(
            "with the window's settings", new Way(window, uncaught, WINDOW_MOTIONS, SHORT_WALK, 0)),
        same("with o PrintRet=1", new Way(printRet, List.of(), MOTIONS, SHORT_WALK, 0)),
        same("with --record", new Way(recorded, List.of(), stepIn, 0, 0)));
  }

  private Executable same(String name, Way way) {
    return () ->
        assertThat(debug(way).withoutEvalNumbers()).as(name).isEqualTo(alone.withoutEvalNumbers());
  }

  private Outcome runAlone() throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(perl.perl));
    command.addAll(perl.switches);
    command.add(program);
    command.addAll(perl.arguments);
    Path streams = Files.createTempDirectory(perl.folder, "alone");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(perl.folder.toFile())
            .redirectInput(Files.writeString(streams.resolve("in"), input).toFile())
            .redirectOutput(streams.resolve("out").toFile())
            .redirectError(streams.resolve("err").toFile());
    builder.environment().putAll(perl.environment);
    int status = builder.start().waitFor();
    return new Outcome(read(streams.resolve("out")), read(streams.resolve("err")), status);
  }

  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8);
  }

  private Outcome debug(Way way) {
    StringBuffer out = new StringBuffer();
    StringBuffer err = new StringBuffer();
    Session session = open(way.settings());
    try (Selection selection = new Selection(session)) {
      session.subscribe(
          event -> {
            if (event instanceof SessionEvent.Output output) {
              (output.error() ? err : out).append(output.text());
            } else if (event instanceof SessionEvent.Reported reported
                && reported.notice() instanceof Notice.Logged note) {
              perl.logged.add(note.text());
            }
          });
      way.catches().forEach(site -> session.breakpoints().add(BreakpointRule.at(site)));
      selection.start();
      session.input().orElseThrow().send(input);
      session.input().orElseThrow().close();
      walk(selection, way);
      int status = ((Status.Exited) selection.awaitRest()).code();
      return new Outcome(out.toString(), err.toString(), status);
    }
  }

  private Session open(Settings settings) {
    Launch launch = perl.launch(program);
    return switch (settings.get(Setting.RECORD)) {
      case Recording.STOPS -> LaunchedSession.recorded(launch, settings, null);
      case Recording.STATEMENTS ->
          LaunchedSession.recorded(launch, settings, perl.folder.resolve("run.nacre"));
      default -> LaunchedSession.of(launch, settings);
    };
  }

  private static void walk(Selection selection, Way way) {
    Random random = new Random(Seeds.first() + way.steps());
    try (Prompt prompt = new Prompt(selection)) {
      for (int stops = 0; selection.awaitRest() instanceof Status.Stopped; stops++) {

        if (stops < way.looks()) {
          lookAtEverything(selection.state(), random);
          Stream<String> commands =
              Stream.concat(
                  COMMANDS.stream(),
                  stops % STOPS_BETWEEN_WALKS == 2 ? HEAP_COMMANDS.stream() : Stream.empty());
          assertThat(commands.map(prompt::answer).flatMap(String::lines).filter(Harness::isFault))
              .isEmpty();
        }
        Motion motion = way.motions().get(random.nextInt(way.motions().size()));
        // A step out of the main program ends the walk, so the first half has none.
        if (motion.equals(Motion.STEP_OUT) && stops < way.steps() / 2) {
          motion = Motion.STEP_OVER;
        }
        selection.resume(stops < way.steps() ? motion : Motion.CONTINUE);
      }
    }
  }

  private static boolean isFault(String line) {
    return line.startsWith("The agent failed") || line.contains("a fault of its own");
  }

  private static void lookAtEverything(ProgramState state, Random random) {
    List<Variable> variables = new ArrayList<>();
    for (Frame frame : state.stack(0, 20).frames()) {
      variables.addAll(state.lexicals(frame.index()));
      variables.addAll(state.specials(frame.index()));
      state.symbols(frame.location().packageName()).forEach(s -> variables.addAll(s.variables()));
    }
    List<PackageSummary> packages = state.packages();
    state
        .symbols(packages.get(random.nextInt(packages.size())).name())
        .forEach(symbol -> variables.addAll(symbol.variables()));
    assertThat(state.files()).isNotEmpty();
    List<Long> roots =
        variables.stream()
            .flatMap(variable -> Stream.ofNullable(variable.value().target()))
            .map(Referent::id)
            .distinct()
            .toList();
    assertThat(state.explore(roots, DEEP)).isNotEmpty();
  }
}
