package nacre.cli.dap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import nacre.core.presentation.FrameName;
import nacre.core.presentation.TargetText;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.value.PerlText;
import nacre.protocol.data.Frame;
import nacre.protocol.data.StackPage;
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

  ThreadsResponse threads() {
    List<org.eclipse.lsp4j.debug.Thread> threads = new ArrayList<>();
    for (Target target : debuggee.targets()) {
      if (!(debuggee.status(target) instanceof Status.Exited)) {

        var thread = new org.eclipse.lsp4j.debug.Thread();
        thread.setId(target.id());
        thread.setName(
            PerlText.printable(
                TargetText.fileName(target) + " (" + TargetText.process(target) + ")"));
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
            .state(request.getThreadId())
            .stack(start, levels <= 0 ? MOST_FRAMES : Math.min(levels, MOST_FRAMES));
    Map<String, Optional<Source>> files = new HashMap<>();
    List<StackFrame> frames = new ArrayList<>();
    for (Frame frame : page.frames()) {
      StackFrame shown = new StackFrame();
      shown.setId(handles.idOf(new Handles.Place(request.getThreadId(), frame.index())));
      shown.setName(PerlText.printable(FrameName.inEditor(frame)));
      Optional<Source> source =
          files.computeIfAbsent(
              frame.location().file(), file -> sources.of(request.getThreadId(), file));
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
    return ExceptionInfo.of(
        debuggee.status(debuggee.session().target(request.getThreadId())),
        debuggee.session().breakpoints());
  }
}
