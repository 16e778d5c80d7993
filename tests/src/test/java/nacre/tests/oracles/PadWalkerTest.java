package nacre.tests.oracles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import nacre.core.session.Status;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Inside real frameworks, {@code y} shows the variables that PadWalker finds in the same process:
 * the same names at the same addresses, in the innermost frame and in outer ones.
 */
class PadWalkerTest {
  private static final Path RESOURCES = Product.ROOT.resolve("tests/src/test/resources/oracles");
  private static final int CALLS = 4;

  /** After so many steps with no new line, the walk steps over calls until it finds one. */
  private static final int MAX_REPEATS = 40;

  @RegisterExtension final Debuggee perl = new Debuggee("perl");

  private final Set<String> differences = new TreeSet<>();
  private int sameAddresses;
  private int unavailable;

  /** A variable as PadWalker finds it. */
  private record Found(boolean our, long address, boolean empty) {}

  /** PadWalker's view from one call. It fails inside a file or eval that is being compiled. */
  private record Peek(int line, boolean failed, Map<String, Found> variables) {}

  @ParameterizedTest
  @CsvSource({
    "Moose, moose.pl",
    "Moo, moo.pl",
    "DBIx::Class, dbix-class.pl",
    "Mojolicious, mojolicious.pl",
    "Template, template.pl",
    "Future, future.pl"
  })
  void lexicalsAreThoseThatPadWalkerFinds(String module, String program) throws IOException {
    Product.needsModule("PadWalker");
    Product.needsModule(module);
    perl.environment.putAll(
        Map.of("PERL_HASH_SEED", "1", "PERL_PERTURB_KEYS", "0", "PERL_FUTURE_NO_XS", "1"));
    perl.switches.addAll(List.of("-I" + RESOURCES, "-MPads"));
    perl.start(Files.readString(RESOURCES.resolve(program)));
    Random random = new Random(Seeds.first());
    int oneIn = Integer.getInteger("nacre.oneLineIn", 5);
    Set<String> seen = new HashSet<>();
    int compared = 0;
    int repeats = 0;
    // In global destruction PadWalker crashes perl.
    while (perl.selection().awaitRest() instanceof Status.Stopped stopped
        && !stopped.info().phase().equals("DESTRUCT")) {
      Location at = stopped.info().location();
      repeats = seen.add(at.file() + ":" + at.line()) ? 0 : repeats + 1;
      if (repeats == 0 && (at.file().equals(Debuggee.PROGRAM) || random.nextInt(oneIn) == 0)) {
        assertThatCode(this::compareStack).as("at %s", at).doesNotThrowAnyException();
        compared++;
      }
      perl.selection().resume(repeats > MAX_REPEATS ? Motion.STEP_OVER : Motion.STEP_IN);
    }
    if (perl.selection().status() instanceof Status.Stopped) {
      perl.finish();
    }
    System.out.printf(
        "%s: %d lines, %d variables the same, %d unavailable%n",
        module, compared, sameAddresses, unavailable);
    assertThat(perl.exit()).as(perl.err()).isZero();
    assertThat(differences)
        .withFailMessage(() -> "Seed " + Seeds.first() + "\n" + String.join("\n", differences))
        .isEmpty();
    assertThat(compared).isGreaterThan(40);
    assertThat(sameAddresses).isGreaterThan(compared);
    assertThat(unavailable)
        .as("unavailable, though PadWalker has a value")
        .isLessThan(sameAddresses / 20);
  }

  /** PadWalker has one level for each call, where Nacre also has a frame for each eval in it. */
  private void compareStack() {
    List<Frame> frames = perl.frames();
    int index = 0;
    for (Peek peek : peeks()) {
      Frame frame = frames.get(index);
      // In a template Nacre gives the directive's line, and perl that of the generated code.
      if (!frame.location().file().equals("input text")) {
        assertThat(frame.location().line()).as("the line of %s", frame).isEqualTo(peek.line());
      }
      boolean inFile = false;
      while (index < frames.size() - 1 && frames.get(index).kind() != Frame.Kind.SUB) {
        inFile |= frames.get(index++).kind() == Frame.Kind.REQUIRE;
      }
      if (!peek.failed() && isAtAStatement(frame, frames)) {
        compare(frame, peek, inFile ? lexicals(index).keySet() : Set.of());
      }
      index++;
    }
  }

  /**
   * PadWalker tells what is in scope by the running statement. There is none after the program's
   * last, nor in the code that is being compiled around a BEGIN block.
   */
  private static boolean isAtAStatement(Frame frame, List<Frame> frames) {
    String callee = frame.index() == 0 ? null : frames.get(frame.index() - 1).location().sub();
    return frame.location().line() > 0 && (callee == null || !callee.endsWith("::BEGIN"));
  }

  private List<Peek> peeks() {
    List<Peek> peeks = new ArrayList<>();
    for (String line : perl.print("Pads::describe(" + CALLS + ")").lines().toList()) {
      String[] fields = line.split("\t", -1);
      if (fields.length == 2) {
        peeks.add(
            new Peek(Integer.parseInt(fields[1]), fields[0].equals("failed"), new TreeMap<>()));
      } else {
        Found found =
            new Found(fields[0].equals("our"), Long.parseLong(fields[2]), fields[3].equals("1"));
        peeks.get(peeks.size() - 1).variables().put(fields[1], found);
      }
    }
    assertThat(peeks).isNotEmpty();
    return peeks;
  }

  private Map<String, Variable> lexicals(int frame) {
    return perl.selection().state().lexicals(frame).stream()
        .filter(variable -> !variable.shadowed())
        .collect(Collectors.toMap(Variable::name, variable -> variable));
  }

  /**
   * @param loaders the names of the sub that is loading this frame's file. The file cannot see
   *     them, but PadWalker lists them, and in place of the file's own.
   */
  private void compare(Frame frame, Peek peek, Set<String> loaders) {
    Map<String, Variable> shown = lexicals(frame.index());
    Set<String> names = new TreeSet<>(shown.keySet());
    names.addAll(peek.variables().keySet());
    names.removeAll(loaders);
    for (String name : names) {
      Variable variable = shown.get(name);
      Found found = peek.variables().get(name);
      if (variable == null) {
        differ(frame, name + " is missing");
      } else if (found == null) {
        if (!isOutsideItsEval(frame, variable)) {
          differ(frame, name + " is not in scope");
        }
      } else if (found.our() != (variable.scope() == Variable.Scope.OUR)) {
        differ(frame, name + " is not in scope as " + variable.scope());
      } else if (found.address() == variable.address()) {
        sameAddresses++;
      } else if (!isPastPadWalker(frame, variable, found)) {
        differ(frame, name + " is another variable: " + variable);
      }
    }
  }

  /**
   * PadWalker judges every enclosing scope by the sequence number of the running statement. Code
   * from a string eval was compiled after those scopes had closed, so it misses their names.
   */
  private boolean isOutsideItsEval(Frame frame, Variable variable) {
    return (variable.scope() == Variable.Scope.OUTER || variable.scope() == Variable.Scope.OUR)
        && !Files.exists(perl.folder.resolve(frame.location().file()));
  }

  /**
   * For a name that a sub did not capture, PadWalker reads the enclosing pad as it is now. Once
   * that scope has ended, the slot has a new and empty variable, or that of a later call. Nacre may
   * then say that the variable is unavailable, or show the true one if some other sub holds it.
   * That can be checked unless the holder is out of PadWalker's reach, as a BEGIN block is.
   */
  private boolean isPastPadWalker(Frame frame, Variable variable, Found found) {
    if (variable.scope() != Variable.Scope.OUTER) {
      return false;
    }
    if (variable.value().kind() == Value.Kind.UNAVAILABLE) {
      unavailable += found.empty() ? 0 : 1;
      return true;
    }
    String held =
        perl.print(
            "Pads::captured('%s', '%s')"
                .formatted(frame.location().packageName(), variable.name()));
    return found.empty()
        && (held.isEmpty() || List.of(held.split(" ")).contains(Long.toString(variable.address())));
  }

  private void differ(Frame frame, String how) {
    Location at = frame.location();
    String which = frame.index() == 0 ? "innermost" : "outer";
    differences.add(
        "%s:%d, %s %s frame of %s: %s"
            .formatted(at.file(), at.line(), which, frame.kind(), at.sub(), how));
  }
}
