package nacre.core.commandline;

import java.util.List;
import java.util.Optional;
import nacre.core.breakpoint.Watch;
import nacre.core.code.Mistake;
import nacre.core.command.CommandContext;
import nacre.core.command.Console.Style;
import nacre.core.command.Option;
import nacre.core.command.data.CallTrace;
import nacre.core.command.data.ReturnedCommand;
import nacre.core.command.data.Returns;
import nacre.core.command.dump.Dump;
import nacre.core.command.source.Position;
import nacre.core.command.stops.Places;
import nacre.core.explain.Explanation;
import nacre.core.explain.compile.CompileFailure;
import nacre.core.heap.HeapText;
import nacre.core.presentation.ExceptionText;
import nacre.core.presentation.FailureText;
import nacre.core.presentation.RewindText;
import nacre.core.selection.SelectionEvent;
import nacre.core.session.Origin;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.summary.ClassRules;
import nacre.core.summary.Previews;
import nacre.protocol.data.CallResults;
import nacre.protocol.data.Context;
import nacre.protocol.data.Failure;
import nacre.protocol.data.Location;
import nacre.protocol.data.Returned;
import nacre.protocol.data.Site;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.protocol.data.WatchChange;
import nacre.protocol.message.Notice;

/** Writes what happens in a session. It runs on the session's thread. */
final class Reporter {
  private static final String FINISHED =
      """
      Debugged program terminated.  Use q to quit or R to restart,
      use o inhibit_exit to avoid stopping after program termination,
      h q, h R or h o to get additional info.""";

  private final CommandContext context;
  private final CallTrace calls = new CallTrace();
  private final TargetReporter targets;
  private boolean wasResumed;
  private volatile boolean explains = true;

  Reporter(CommandContext context) {
    this.context = context;
    targets = new TargetReporter(context);
  }

  void report(SessionEvent event) {
    if (event instanceof SelectionEvent.StatusChanged changed) {
      if (changed.status() instanceof Status.Stopped stopped) {
        wasResumed = false;
        targets.introduceSelected();
        stop(stopped.stop());
      } else if (changed.status() instanceof Status.Exited exited) {
        context.prompt().listing().leaveProgram();
        if (context.frontEnd().explainsCompileErrors()) {
          CompileFailure.of(context.selection()).map(Mistake::sentence).ifPresent(context::note);
        }
        // A command has no stop at its end to say this, and one that the user quits has not had its
        // chance.
        boolean isDue =
            context.session().origin() instanceof Origin.Command
                ? wasResumed
                : !context.options().isOn(Option.INHIBIT_EXIT);
        if (exited.ran() && isDue) {
          Places.neverPlaced(context).forEach(context::note);
        }
      }
    } else if (event instanceof SelectionEvent.FrameSelected) {
      context.location().ifPresent(context.prompt().listing()::moveTo);
    } else if (event instanceof SessionEvent.BreakpointPlaced placed) {
      Places.moveNote(placed.breakpoint()).ifPresent(context::note);
    } else if (event instanceof SessionEvent.Resumed) {
      wasResumed = true;
    } else if (event instanceof SessionEvent.Rewound rewound) {
      RewindText.of(rewound.effects()).forEach(context::note);
    } else if (event instanceof SessionEvent.PauseWithdrawn pause) {
      wasResumed = false;
      targets.reportNotPaused(pause);
    } else if (event instanceof SessionEvent.TargetsChanged) {
      targets.reportOthers();
    } else if (event instanceof SessionEvent.Reported reported) {
      notice(reported.notice());
    }
  }

  private void stop(Stop at) {
    StopInfo stop = at.info();
    context.prompt().expressions().stopped(context, stop);
    if (stop.returned() != null && context.options().isOn(Option.PRINT_RET)) {
      returned(at, stop.returned());
    }
    CallResults results = stop.results();
    if (results != null && context.options().number(Option.CALL_RESULTS) > 1) {
      context.guarded(() -> ReturnedCommand.show(context, results));
    }
    stop.changes().forEach(this::watchChange);
    if (stop.reason() == StopInfo.Reason.END) {
      context.prompt().listing().leaveProgram();
      explainDeath(at);
      if (context.selection().isPast() || context.session().origin().isFile()) {
        context.note(stop.note() + " The program had finished.");
        return;
      }
      Optional.ofNullable(stop.note()).ifPresent(context::note);
      Places.neverPlaced(context).forEach(context::note);
      context.note(FINISHED);
      Places.inDestructor(context)
          .ifPresent(
              sub ->
                  context.note(
                      "Perl has yet to destroy what is left. Use c to go on to the breakpoint in "
                          + sub
                          + "."));
      return;
    }
    context.guarded(() -> cause(stop));
    explainDeath(at);
    context.guarded(() -> failure(at));
    Location location =
        at.chosenFrame() == 0 ? stop.location() : context.location().orElse(stop.location());
    context.prompt().listing().moveTo(location);
    Position.show(context, location);
  }

  void explainUnasked(boolean explains) {
    this.explains = explains;
  }

  private void explainDeath(Stop stop) {
    if (!explains) {
      return;
    }
    context.guarded(() -> Explanation.ofDeath(context.selection(), stop).ifPresent(context::note));
  }

  private void cause(StopInfo stop) {
    Value thrown = stop.thrown();
    String note = stop.note();
    if (thrown != null) {
      String heading = ExceptionText.heading(stop);
      if (thrown.target() == null) {
        context.error(heading + ExceptionText.message(thrown));
      } else {
        context.console().write(Style.ERROR, heading);
        Dump dump = Dump.of(context, List.of(thrown), 2);
        dump.value(thrown);
        dump.finish();
      }
    }
    // Scripts read what the other catches print, so for those it takes "catch who".
    if (stop.catcher() != null
        && context.session().breakpoints().all().stream()
            .anyMatch(each -> each.rule().site().kind() == Site.Kind.ESCAPE)) {
      context.note(ExceptionText.fate(stop.catcher()));
    }
    if (note != null) {
      context.note(note.stripTrailing());
    }
  }

  private void failure(Stop stop) {
    Failure failure = stop.info().failure();
    if (failure != null) {
      // Without the stop, no summary that the user has written in Perl can run on this thread.
      Previews previews = new Previews(stop.state(), Optional::empty, ClassRules.read());
      List<String> lines = FailureText.lines(failure, previews::of);
      context.error(lines.get(0));
      lines.stream().skip(1).forEach(context::println);
    }
  }

  private void returned(Stop at, Returned returned) {
    if (returned.known() && context.frontEnd().showsReturned()) {
      context.guarded(() -> Returns.preview(context, at, returned));
    } else if (returned.known() || returned.context() == Context.VOID) {
      context.guarded(() -> Returns.show(context, returned));
    } else {
      context.note("The value that " + returned.sub() + " returned was not seen.");
    }
  }

  private void watchChange(WatchChange change) {
    List<Watch> watches = context.session().watches().all();
    for (int i = 0; i < watches.size(); i++) {
      if (watches.get(i).id() == change.id()) {
        context.println("Watchpoint " + i + ":\t" + watches.get(i).perl() + " changed:");
        context.println("    old value:\t" + watched(change.before(), change.after()));
        context.println("    new value:\t" + watched(change.after(), change.before()));
      }
    }
  }

  /**
   * Undef looks like the empty string, as in {@code perl -d}, unless that would hide the change.
   */
  private static String watched(String value, String other) {
    return value.equals("undef") && !other.equals("''") ? "''" : value;
  }

  private void notice(Notice notice) {
    if (notice instanceof Notice.Logged logged) {
      context.println(logged.text().replaceFirst("\n\\z", ""));
    } else if (notice instanceof Notice.Walking walking) {
      if (!context.frontEnd().showsProgress()) {
        context.note(HeapText.progress(walking.values()));
      }
    } else if (notice instanceof Notice.Traced traced) {
      Position.trace(context, traced.location(), traced.text());
    } else if (notice instanceof Notice.Called called) {
      calls.show(context, called.call());
    } else if (notice instanceof Notice.Evaluated evaluated) {
      context.prompt().expressions().finished(evaluated.evaluation());
    }
  }
}
