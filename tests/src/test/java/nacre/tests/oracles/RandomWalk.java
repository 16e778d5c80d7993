package nacre.tests.oracles;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import nacre.core.session.Status;
import nacre.protocol.data.Context;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Returned;
import nacre.protocol.data.Site;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.tests.Debuggee;
import nacre.tests.oracles.Trace.Activation;
import nacre.tests.oracles.Trace.Statement;
import org.jspecify.annotations.Nullable;

/** Random steps and breakpoints through one program, each checked against its {@link Trace}. */
final class RandomWalk {
  private static final String COMMANDS = "sssssssssnnnnnnrrrcc";
  private static final Map<Character, Motion> MOTIONS =
      Map.of(
          's', Motion.STEP_IN, 'n', Motion.STEP_OVER, 'r', Motion.STEP_OUT, 'c', Motion.CONTINUE);
  private static final int MAX_MOVES = 250;
  private static final int BREAKPOINT_REACH = 60;
  private static final String END = "the end";

  /** How much some walks have checked. */
  static final class Counts {
    int stops;
    int returns;
    int knownReturns;
  }

  private final Debuggee perl;
  private final Trace trace;
  private final List<Statement> statements;
  private final Random random;
  private final Counts counts;
  private final Map<Site, Integer> breakpoints = new LinkedHashMap<>();
  private final StringBuilder log = new StringBuilder();
  private int at;

  RandomWalk(Debuggee perl, Trace trace, Random random, Counts counts) {
    this.perl = perl;
    this.trace = trace;
    this.random = random;
    this.counts = counts;
    statements = trace.statements();
  }

  /** Starts the program, and leaves it at its end. */
  void run() {
    perl.selection().start();
    arrive(' ', 0);
    for (int moves = 0; at < statements.size() && moves < MAX_MOVES; moves++) {
      char command = COMMANDS.charAt(random.nextInt(COMMANDS.length()));
      if (!breakpoints.isEmpty() && random.nextInt(6) == 0) {
        deleteBreakpoint(List.copyOf(breakpoints.keySet()).get(random.nextInt(breakpoints.size())));
      }
      // Without a breakpoint ahead, these two would end most walks early.
      boolean runsToEnd = command == 'c' || (command == 'r' && stack().size() == 1);
      if (runsToEnd || random.nextInt(20) == 0) {
        addBreakpointAhead();
      }
      if (!runsToEnd || destination(command) < statements.size()) {
        move(command);
      }
    }
    if (at < statements.size()) {
      List.copyOf(breakpoints.keySet()).forEach(this::deleteBreakpoint);
      move('c');
    }
  }

  /** The commands so far, each with the statement where it should have ended. */
  @Override
  public String toString() {
    return log.toString();
  }

  private List<Activation> stack() {
    return statements.get(at).stack();
  }

  /** The rules of stepping. */
  private int destination(char command) {
    List<Activation> awaited =
        switch (command) {
          case 'n' -> stack();
          case 'r' -> stack().subList(0, stack().size() - 1);
          default -> List.of();
        };
    int next = at + 1;
    while (command != 's'
        && next < statements.size()
        && !awaited.contains(statements.get(next).activation())
        && !breakpoints.containsKey(site(statements.get(next)))) {
      next++;
    }
    return next;
  }

  private void move(char command) {
    Activation left = statements.get(at).activation();
    perl.selection().resume(MOTIONS.get(command));
    if (arrive(command, destination(command)) instanceof Status.Stopped stopped && command == 'r') {
      checkReturned(stopped.info().returned(), left);
    }
  }

  private Status arrive(char command, int destination) {
    at = destination;
    String expected = END;
    if (at < statements.size()) {
      Statement statement = statements.get(at);
      expected = statement.place();
      log.append("%c  %s, depth %d: %s\n".formatted(command, expected, depth(), statement.text()));
    } else {
      log.append("%c  %s\n".formatted(command, END));
    }
    Status status = perl.selection().awaitRest();
    String found = status instanceof Status.Stopped stopped ? place(stopped.info()) : END;
    assertThat(found).as("where %c ends", command).isEqualTo(expected);
    counts.stops++;
    return status;
  }

  private int depth() {
    return stack().size() - 1;
  }

  private String place(StopInfo stop) {
    String position =
        perl.selection().state().symbols("At").get(0).variables().get(0).value().text();
    return Trace.place(
        stop.location().file(),
        stop.location().line(),
        position.isEmpty() ? 0 : Long.parseLong(position));
  }

  /**
   * Values may come before the call has left the stack, at a breakpoint in a DESTROY at its end.
   */
  private void checkReturned(@Nullable Returned returned, Activation left) {
    boolean known = returned != null && returned.known();
    counts.returns +=
        known || (!stack().contains(left) && trace.returnedBy(left).isPresent()) ? 1 : 0;
    if (returned != null && known) {
      counts.knownReturns++;
      List<String> values =
          returned.context() == Context.VOID
              ? List.of()
              : returned.values().stream().map(Value::text).toList();
      assertThat(trace.returnedBy(left)).as("the true values, for %s", returned).hasValue(values);
    }
  }

  private void addBreakpointAhead() {
    int index = Math.min(at + 1 + random.nextInt(BREAKPOINT_REACH), statements.size() - 1);
    Site site = site(statements.get(index));
    if (!site.name().startsWith("(eval")
        && !hasBeenFreed(site.name())
        && !breakpoints.containsKey(site)) {
      log.append("b %s:%d\n".formatted(site.name(), site.line()));
      breakpoints.put(site, perl.breakAt(site).id());
    }
  }

  /** Perl frees a file's statements once it has run, and Nacre then refuses its lines. */
  private boolean hasBeenFreed(String file) {
    return !file.equals(Debuggee.PROGRAM)
        && statements.subList(0, at + 1).stream()
            .filter(statement -> statement.file().equals(file))
            .reduce((earlier, later) -> later)
            .filter(latest -> !stack().contains(latest.activation()))
            .isPresent();
  }

  private void deleteBreakpoint(Site site) {
    log.append("B %s:%d\n".formatted(site.name(), site.line()));
    perl.session().breakpoints().remove(breakpoints.remove(site));
  }

  private static Site site(Statement statement) {
    return Site.line(statement.file(), statement.line());
  }
}
