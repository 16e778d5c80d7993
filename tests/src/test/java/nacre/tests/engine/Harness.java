package nacre.tests.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import nacre.core.command.CommandLine;
import nacre.core.session.ProgramState;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Limits;
import nacre.protocol.data.Motion;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Site;
import nacre.protocol.data.Variable;

/** Runs a program alone and then under Nacre in three ways, and demands the same of each run. */
final class Harness {
  private static final Limits DEEP = new Limits(6, 50, 1500, 200, true);
  private static final List<Motion> MOTIONS =
      List.of(Motion.STEP_IN, Motion.STEP_IN, Motion.STEP_OVER, Motion.STEP_OVER, Motion.STEP_OUT);

  /** Every command that only looks. */
  private static final List<String> COMMANDS =
      List.of(
          "T", "y", "y 1", "X", "V main", "l", "v", "L", "M", "S Nothing", "x \\@_", "p 1", "args");

  /** Those that take longer, and so are not tried at every stop. */
  private static final List<String> HEAP_COMMANDS =
      List.of(
          "objects", "leaks all", "holders $_[0]", "inspect $_[0]", "class", "graph objects.json");

  private static final int STOPS_BETWEEN_WALKS = 25;

  /** All that the world sees of a run. */
  record Outcome(String out, String err, int status) {
    /** Telling apart the statements of one line takes a string eval, which uses up a number. */
    Outcome withoutEvalNumbers() {
      String number = "\\(eval \\d+\\)";
      return new Outcome(
          out.replaceAll(number, "(eval)"), err.replaceAll(number, "(eval)"), status);
    }
  }

  private final Debuggee perl;
  private final String program;
  private final String input;
  private final Outcome alone;

  Harness(Debuggee perl, String program, String input) throws IOException, InterruptedException {
    this.perl = perl;
    this.program = program;
    this.input = input;
    alone = runAlone();
  }

  Outcome alone() {
    return alone;
  }

  /**
   * @param steps how many statements to step through, before the program is left to run
   * @param looks at how many stops to ask for everything
   */
  void compare(int steps, int looks) {
    assertThat(debug(0, 0)).as("running freely").isEqualTo(alone);
    assertThat(debug(steps, 0).withoutEvalNumbers())
        .as("stepping every statement")
        .isEqualTo(alone.withoutEvalNumbers());
    assertThat(debug(0, looks).withoutEvalNumbers())
        .as("stopping and looking")
        .isEqualTo(alone.withoutEvalNumbers());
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

  private Outcome debug(int steps, int looks) {
    Session session = perl.with(Setting.TRACK_OBJECTS, looks).open(program).session();
    if (looks > 0) {
      perl.breakAt(Site.of(Site.Kind.DIE, "/will not be thrown/"));
      perl.breakAt(Site.of(Site.Kind.WARN, ""));
    }
    session.start();
    session.sendInput(input);
    session.closeInput();
    Random random = new Random(steps + looks);
    StringBuffer shown = new StringBuffer();
    try (CommandLine commands = new CommandLine(session, (style, text) -> shown.append(text))) {
      for (int stops = 0; session.awaitRest() instanceof Status.Stopped; stops++) {
        shown.setLength(0);
        if (stops < looks) {
          lookAtEverything(session.state(), random);
          COMMANDS.forEach(commands::execute);
          if (stops % STOPS_BETWEEN_WALKS == 2) {
            HEAP_COMMANDS.forEach(commands::execute);
          }
          assertThat(shown.toString().lines().filter(Harness::isFault)).isEmpty();
          session.resume(MOTIONS.get(random.nextInt(stops < looks / 2 ? 4 : 5)));
        } else {
          session.resume(stops < steps ? Motion.STEP_IN : Motion.CONTINUE);
        }
      }
    }
    int status = perl.exit();
    return new Outcome(perl.out(), perl.err(), status);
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
