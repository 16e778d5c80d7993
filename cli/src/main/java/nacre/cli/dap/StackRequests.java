package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import nacre.core.command.dump.Quoting;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Location;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Site;
import nacre.protocol.data.StackPage;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import org.eclipse.lsp4j.debug.ExceptionBreakMode;
import org.eclipse.lsp4j.debug.ExceptionInfoArguments;
import org.eclipse.lsp4j.debug.ExceptionInfoResponse;
import org.eclipse.lsp4j.debug.Source;
import org.eclipse.lsp4j.debug.StackFrame;
import org.eclipse.lsp4j.debug.StackFramePresentationHint;
import org.eclipse.lsp4j.debug.StackTraceArguments;
import org.eclipse.lsp4j.debug.StackTraceResponse;
import org.eclipse.lsp4j.debug.ThreadsResponse;

/** Threads, their frames, and the exception at which one has stopped. */
final class StackRequests {
  private static final int MOST_FRAMES = 10_000;

  private final Client client;
  private final Debuggee debuggee;
  private final Handles handles;
  private final Sources sources;

  StackRequests(Client client, Debuggee debuggee, Handles handles, Sources sources) {
    this.client = client;
    this.debuggee = debuggee;
    this.handles = handles;
    this.sources = sources;
  }

  static String message(Value thrown) {
    return thrown.target() == null
        ? PerlText.printable(Quoting.decoded(thrown).stripTrailing())
        : ValueText.summary(thrown);
  }

  ThreadsResponse threads() {
    List<org.eclipse.lsp4j.debug.Thread> threads = new ArrayList<>();
    for (Target target : debuggee.targets()) {
      if (!(target.status() instanceof Status.Exited)) {
        Interpreter perl = target.interpreter();
        var thread = new org.eclipse.lsp4j.debug.Thread();
        thread.setId(target.id());
        thread.setName(
            PerlText.printable(perl.program().replaceFirst("(?s).*[/\\\\]", ""))
                + " (process "
                + perl.pid()
                + (perl.thread() == 0 ? ")" : ", thread " + perl.thread() + ")"));
        threads.add(thread);
      }
    }
    ThreadsResponse response = new ThreadsResponse();
    response.setThreads(threads.toArray(org.eclipse.lsp4j.debug.Thread[]::new));
    return response;
  }

  StackTraceResponse trace(StackTraceArguments request) {
    int start = Math.max(0, Objects.requireNonNullElse(request.getStartFrame(), 0));
    int levels = Objects.requireNonNullElse(request.getLevels(), 0);
    StackPage page =
        debuggee
            .at(request.getThreadId())
            .state()
            .stack(start, levels <= 0 ? MOST_FRAMES : Math.min(levels, MOST_FRAMES));
    Map<String, Optional<Source>> files = new HashMap<>();
    List<StackFrame> frames = new ArrayList<>();
    for (Frame frame : page.frames()) {
      StackFrame shown = new StackFrame();
      shown.setId(handles.idOf(new Handles.Place(request.getThreadId(), frame.index())));
      shown.setName(PerlText.printable(name(frame)));
      Optional<Source> source = files.computeIfAbsent(frame.location().file(), sources::of);
      if (source.isPresent()) {
        shown.setSource(source.get());
        shown.setLine(client.lineOut(frame.location().line()));
        shown.setColumn(client.firstColumn());
      }
      shown.setPresentationHint(frame.library() ? StackFramePresentationHint.SUBTLE : null);
      frames.add(shown);
    }
    StackTraceResponse response = new StackTraceResponse();
    response.setStackFrames(frames.toArray(StackFrame[]::new));
    // Counting a deep stack would cost what paging saves. The protocol allows a growing total.
    if (!frames.isEmpty()) {
      response.setTotalFrames(start + frames.size() * (page.more() ? 2 : 1));
    }
    return response;
  }

  ExceptionInfoResponse exception(ExceptionInfoArguments request) {
    StopInfo stop =
        debuggee.at(request.getThreadId()).status() instanceof Status.Stopped stopped
            ? stopped.stop()
            : null;
    Value thrown = stop == null ? null : stop.thrown();
    if (stop == null || thrown == null) {
      throw mistake("The program has not stopped at an exception.");
    }
    Referent object = thrown.target();
    String kind = stop.reason() == StopInfo.Reason.WARN ? "warn" : "die";
    boolean uncaught =
        debuggee.session().breakpoints().all().stream()
            .anyMatch(
                b ->
                    stop.breakpoints().contains(b.id())
                        && b.rule().site().kind() == Site.Kind.UNCAUGHT);
    ExceptionInfoResponse response = new ExceptionInfoResponse();
    response.setExceptionId(
        object == null ? kind : Objects.requireNonNullElse(object.className(), kind));
    response.setDescription(message(thrown));
    response.setBreakMode(uncaught ? ExceptionBreakMode.UNHANDLED : ExceptionBreakMode.ALWAYS);
    return response;
  }

  private static String name(Frame frame) {
    Location at = frame.location();
    return switch (frame.kind()) {
      case MAIN -> at.packageName();
      case SUB, FORMAT -> Objects.requireNonNullElse(at.sub(), at.packageName());
      case EVAL_BLOCK -> "eval {...}";
      case EVAL_STRING -> "eval '...'";
      case REQUIRE -> "require " + Objects.requireNonNullElse(frame.detail(), at.file());
    };
  }
}
