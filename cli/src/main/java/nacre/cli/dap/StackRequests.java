package nacre.cli.dap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import nacre.core.presentation.FrameName;
import nacre.core.presentation.TargetText;
import nacre.core.session.Blocked;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlText;
import nacre.protocol.data.AsyncStack;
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
    Map<Target, Optional<Blocked>> all = TargetText.blocked(debuggee.targets());
    for (Target target : all.keySet()) {
      if (!(debuggee.status(target) instanceof Status.Exited)) {

        var thread = new org.eclipse.lsp4j.debug.Thread();
        thread.setId(target.id());
        thread.setName(
            PerlText.printable(
                TargetText.fileName(target)
                    + " ("
                    + TargetText.process(target)
                    + ")"
                    + all.getOrDefault(target, Optional.empty())
                        .map(at -> " " + TargetText.doing(at))
                        .orElse("")));
        threads.add(thread);
      }
    }
    ThreadsResponse response = new ThreadsResponse();
    response.setThreads(threads.toArray(org.eclipse.lsp4j.debug.Thread[]::new));
    return response;
  }

  StackTraceResponse trace(StackTraceArguments request) {
    int thread = request.getThreadId();
    int start = Math.max(0, Objects.requireNonNullElse(request.getStartFrame(), 0));
    int levels = Objects.requireNonNullElse(request.getLevels(), 0);
    int wanted = levels <= 0 ? MOST_FRAMES : Math.min(levels, MOST_FRAMES);
    ProgramState state = debuggee.state(thread);
    StackPage page = state.stack(start, wanted);
    Map<String, Optional<Source>> files = new HashMap<>();
    List<StackFrame> frames = new ArrayList<>();
    page.frames().forEach(frame -> frames.add(shown(thread, frame, frame.index(), files)));
    // Counting a deep stack would cost what paging saves. The protocol allows a growing total.
    int total = start + frames.size() * (page.more() ? 2 : 1);
    if (!page.asyncStacks().isEmpty()) {
      int live = frames.isEmpty() ? state.stack(0, start).frames().size() : total;
      List<StackFrame> earlier = scheduling(thread, page.asyncStacks(), files);
      earlier.stream()
          .skip(Math.max(0, start - live))
          .limit((long) wanted - frames.size())
          .forEach(frames::add);
      total = live + earlier.size();
    }
    StackTraceResponse response = new StackTraceResponse();
    response.setStackFrames(frames.toArray(StackFrame[]::new));
    if (!frames.isEmpty()) {
      response.setTotalFrames(total);
    }
    return response;
  }

  /** The frames that scheduled the running callback, each stack of them under a label. */
  private List<StackFrame> scheduling(
      int thread, List<AsyncStack> stacks, Map<String, Optional<Source>> files) {
    List<StackFrame> frames = new ArrayList<>();
    for (AsyncStack stack : stacks) {
      StackFrame label = new StackFrame();
      label.setId(handles.idOf(new Handles.Place(thread, -1 - frames.size())));
      label.setName(PerlText.printable(FrameName.heading(stack)));
      label.setPresentationHint(StackFramePresentationHint.LABEL);
      frames.add(label);
      stack.callers().forEach(frame -> frames.add(shown(thread, frame, -1 - frames.size(), files)));
    }
    return frames;
  }

  private StackFrame shown(
      int thread, Frame frame, int index, Map<String, Optional<Source>> files) {
    StackFrame shown = new StackFrame();
    shown.setId(handles.idOf(new Handles.Place(thread, index)));
    shown.setName(PerlText.printable(FrameName.inEditor(frame)));
    Optional<Source> source =
        files.computeIfAbsent(frame.location().file(), file -> sources.of(thread, file));
    if (source.isPresent()) {
      shown.setSource(source.get());
      shown.setLine(client.lineOut(frame.location().line()));
      shown.setColumn(client.firstColumn());
    }
    shown.setPresentationHint(frame.library() ? StackFramePresentationHint.SUBTLE : null);
    return shown;
  }

  ExceptionInfoResponse exception(ExceptionInfoArguments request) {
    return ExceptionInfo.of(
        debuggee.status(debuggee.session().target(request.getThreadId())),
        debuggee.session().breakpoints());
  }
}
