package nacre.core.attach;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Has a perl that was not prepared load a file, through gdb. Perl is entered only where it would
 * run a signal's handler itself: as a statement or a turn of a loop begins, where it dispatches
 * signals, or in a system call that waits.
 */
final class GdbEntry {
  private static final Duration ROUND = Duration.ofMillis(400);
  private static final int ROUNDS = 20;

  /**
   * The rounds in which to wait for the program's own signals to pass. One that never has none is
   * entered anyway.
   */
  private static final int CAREFUL_ROUNDS = 5;

  /** The first ops of {@code PL_op_name}, which include those that matter here in every perl. */
  private static final int OPS_SEARCHED = 300;

  private static final Set<String> SAFE_OPS = Set.of("nextstate", "dbstate", "unstack");

  /**
   * On x86-64: in a call other than futex, which has EINTR or one of the kernel's ERESTART codes as
   * its result.
   */
  private static final String WAITS =
      "$orig_rax >= 0 && $orig_rax != 202 && $rax <= -512 && $rax >= -516";

  private static final String IS_BROKEN_OFF = "$orig_rax >= 0 && $rax == -4";
  private static final String RESTART = "$rax = -514";
  private static final String ERRNO = "*((int *(*)(void)) __errno_location)()";
  private static final int SVT_PV = 3;

  private final RunningProcess process;
  private final Gdb gdb;

  /** The first argument of perl's functions, which a perl without threads does not have. */
  private List<String> context = List.of();

  private GdbEntry(RunningProcess process, Gdb gdb) {
    this.process = process;
    this.gdb = gdb;
  }

  static Path findGdb(RunningProcess process) {
    return Gdb.onPath("gdb")
        .orElseThrow(
            () ->
                process.refusal(
                    "is not on standby, and gdb is not installed. Install gdb, or start the program as 'nacre agent DIR' says"));
  }

  static void load(RunningProcess process, String file, BooleanSupplier isCancelled)
      throws IOException {
    try (Gdb gdb = new Gdb(findGdb(process))) {
      GdbEntry entry = new GdbEntry(process, gdb);
      entry.attach();
      entry.reachSafePoint(isCancelled);
      entry.require(file);
      if (!entry.hasLoadedStandby()) {
        throw process.refusal(
            "could not load the agent. It may be older than perl 5.26, or inside a Safe compartment");
      }
    }
  }

  private void attach() throws IOException {
    for (String setting :
        List.of(
            "mi-async on", "confirm off", "language c", "print elements unlimited", "width 0")) {
      gdb.run("-gdb-set " + setting);
    }
    try {
      gdb.run("-target-attach " + process.pid());
    } catch (Gdb.Refusal e) {
      throw process.refusal(
          "is not on standby, and gdb has no permission to trace it ("
              + String.valueOf(e.getMessage()).replaceAll("(?s).*ptrace: |[.]$", "")
              + "). Attach as root, or start the program as 'nacre agent DIR' says");
    }
    gdb.awaitStop();
    gdb.console("handle all nostop noprint pass");
    gdb.console("handle SIGINT nostop noprint pass");
    keepWaiting();
    if (!gdb.holds("&Perl_require_pv") || !gdb.holds("*(void **) &PL_curinterp")) {
      throw process.refusal("has no perl interpreter that gdb can find");
    }
    context = gdb.holds("&PL_sig_pending") ? List.of() : List.of("*(void **) &PL_curinterp");
  }

  /** The kernel restarts most calls after a tracer's stop, but not epoll_wait. */
  private void keepWaiting() throws IOException {
    gdb.run("-thread-select 1");
    if (gdb.holds(IS_BROKEN_OFF)) {
      gdb.evaluate(RESTART);
    }
  }

  private void reachSafePoint(BooleanSupplier isCancelled) throws IOException {
    boolean isAtBreakpoint = false;
    for (int round = 0; round < ROUNDS && !isCancelled.getAsBoolean(); round++) {
      boolean isSafe =
          isAtBreakpoint || (gdb.holds(WAITS) && backtrace().contains("func=\"Perl_runops_"));

      // A handler of the program's that died inside the require would not be heard.
      if (isSafe && (round >= CAREFUL_ROUNDS || !process.hasSignalsDue()) && !isTainted()) {
        return;
      } else if (round == 1 && !isSafe && backtrace().contains("func=\"Perl_regexec_flags")) {
        askForDispatch();
      }
      isAtBreakpoint = runToBreakpoint();
    }
    Matcher function = Pattern.compile("func=\"(\\w+)").matcher(backtrace());
    throw process.refusal(
        "has not come to a point where perl can be entered safely"
            + (function.find() ? ": it is in " + function.group(1) : ""));
  }

  private String backtrace() throws IOException {
    return gdb.run("-stack-list-frames 0 100");
  }

  /**
   * A long match looks for signals, but begins no statement. Perl's C handler may be called
   * anywhere, and signal 0 has perl dispatch without finding anything to handle.
   */
  private void askForDispatch() throws IOException {
    if (!gdb.holds("((char *(*)(char *)) getenv)(\"PERL_SIGNALS\")")) {
      gdb.evaluate("((void (*)(int, void *, void *)) Perl_csighandler)(0, 0, 0)");
    }
  }

  /**
   * Lets it run for one round at most. SIGURG ends the round, since SIGINT could outlast gdb and
   * end the program.
   */
  private boolean runToBreakpoint() throws IOException {
    for (String place : safePlaces()) {
      gdb.run("-break-insert -p 1 *" + place);
    }
    gdb.console("catch exec");
    gdb.console("handle SIGURG stop nopass");
    gdb.resume();
    String stop = gdb.awaitStop(ROUND).orElse(null);
    if (stop == null) {
      StandbySignal.send(process.pid());
      stop = gdb.awaitStop();
    }
    if (stop.contains("reason=\"ex")) {
      throw process.refusal("has ended, or has become another program");
    }
    gdb.console("delete");
    gdb.console("handle SIGURG nostop noprint nopass");
    keepWaiting();
    return stop.contains("reason=\"breakpoint-hit\"");
  }

  /** Newer perls export no function of an op, but all export the table of them. */
  private List<String> safePlaces() throws IOException {
    List<String> names =
        Pattern.compile("\"(\\w+)\"")
            .matcher(gdb.evaluate("*(char **) &PL_op_name@" + OPS_SEARCHED))
            .results()
            .map(name -> name.group(1))
            .toList();
    List<String> places = new ArrayList<>(List.of("Perl_despatch_signals"));
    for (String op : SAFE_OPS) {
      if (names.contains(op)) {
        places.add(gdb.evaluate("((unsigned long *) &PL_ppaddr)[" + names.indexOf(op) + "]"));
      }
    }
    return places;
  }

  /**
   * In a tainted expression perl would die of the require. A new string then has magic, and so
   * another type.
   */
  private boolean isTainted() throws IOException {
    return !gdb.evaluate(
            String.join(
                ", ",
                "$errno = " + ERRNO,
                "$sv = (char *) " + call("newSVpv", "\"x\"", "0"),
                "$type = *(unsigned *) ($sv + sizeof(void *) + 4) & 255",
                call("sv_free", "$sv"),
                ERRNO + " = $errno",
                "$type"))
        .equals(Integer.toString(SVT_PV));
  }

  /**
   * One expression, which gdb finishes whatever becomes of Nacre. It keeps the program's {@code $@}
   * and errno.
   */
  private void require(String file) throws IOException {
    gdb.evaluate(
        String.join(
            ", ",
            "$errno = " + ERRNO,
            call("push_scope"),
            call("save_scalar", call("gv_fetchpv", "\"@\"", "0", Integer.toString(SVT_PV))),
            call("require_pv", Gdb.quoted(file)),
            call("pop_scope"),
            ERRNO + " = $errno"));
  }

  private boolean hasLoadedStandby() throws IOException {
    String name = Gdb.quoted("Devel::Nacre::Standby::stand_by_once");
    return gdb.holds(call("gv_fetchpv", name, "0", Integer.toString(SVT_PV)));
  }

  /**
   * Without debugging symbols gdb has to be told each function's type. Words serve for all of
   * these.
   */
  private String call(String function, String... arguments) {
    List<String> all = Stream.concat(context.stream(), Arrays.stream(arguments)).toList();
    String types =
        all.isEmpty() ? "void" : String.join(", ", Collections.nCopies(all.size(), "char *"));
    return "((char *(*)(" + types + ")) Perl_" + function + ")(" + String.join(", ", all) + ")";
  }
}
