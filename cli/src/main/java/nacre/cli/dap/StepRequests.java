package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import nacre.core.presentation.CallChoice;
import nacre.core.presentation.CheckpointChoice;
import nacre.core.replay.Stride;
import nacre.core.selection.Timeline;
import nacre.core.session.Stop;
import nacre.core.syntax.CallFinder;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Motion;
import org.eclipse.lsp4j.debug.ContinueArguments;
import org.eclipse.lsp4j.debug.ContinueResponse;
import org.eclipse.lsp4j.debug.RestartFrameArguments;
import org.eclipse.lsp4j.debug.StepInArguments;
import org.eclipse.lsp4j.debug.StepInTarget;
import org.eclipse.lsp4j.debug.StepInTargetsArguments;
import org.eclipse.lsp4j.debug.StepInTargetsResponse;

/** Lets one target run. The others stay as they are. */
final class StepRequests {
  private static final String NO_CHECKPOINTS =
      "Restart Frame needs copies of the program, and none are being kept. Add \"checkpoints\": 20"
          + " to the launch configuration and start again. Or, for the calls that begin from now on,"
          + " type this in the debug console: o checkpoints=20";

  private final Debuggee debuggee;
  private final EventReporter reports;
  private final Client client;
  private final Handles handles;

  StepRequests(Client client, Debuggee debuggee, Handles handles, EventReporter reports) {
    this.client = client;
    this.handles = handles;
    this.debuggee = debuggee;
    this.reports = reports;
  }

  ContinueResponse proceed(ContinueArguments request) {
    ContinueResponse response = new ContinueResponse();
    // Counted first, since the one that continues may be gone at once.
    response.setAllThreadsContinued(debuggee.targets().size() == 1);
    move(request.getThreadId(), Motion.CONTINUE);
    return response;
  }

  /** Only the innermost frame of a live stop has a statement that is about to run. */
  StepInTargetsResponse targets(StepInTargetsArguments request) {
    Handles.Place place = handles.frame(request.getFrameId());
    Stop stop = handles.stop(place);
    List<CallChoice> calls =
        place.frame() == 0 && stop.can(Stop.Capability.RESUME) ? CallChoice.at(stop) : List.of();
    StepInTargetsResponse response = new StepInTargetsResponse();
    response.setTargets(calls.stream().map(this::target).toArray(StepInTarget[]::new));
    return response;
  }

  private StepInTarget target(CallChoice call) {
    StepInTarget target = new StepInTarget();
    target.setId(call.number());
    target.setLabel(call.canBeEntered() ? call.label() : call.label() + ": " + call.target());
    CallFinder.Span span = call.span();
    if (span != null) {
      target.setLine(client.lineOut(span.line()));
      target.setEndLine(client.lineOut(span.line()));
      target.setColumn(client.firstColumn() + span.start());
      target.setEndColumn(client.firstColumn() + span.end());
    }
    return target;
  }

  void stepIn(StepInArguments request) {
    int thread = request.getThreadId();
    Integer id = request.getTargetId();
    if (id == null) {
      move(thread, Motion.STEP_IN);
      return;
    }
    CallChoice chosen =
        CallChoice.at(debuggee.stop(thread)).stream()
            .filter(call -> call.number() == id)
            .findFirst()
            .orElseThrow(() -> mistake("The current statement has no target " + id + "."));
    move(thread, CallChoice.enter(List.of(chosen)));
  }

  void restartFrame(RestartFrameArguments request) {
    Handles.Place place = handles.frame(request.getFrameId());
    try {
      CheckpointChoice.callOf(handles.stop(place), place.frame()).rewind();
    } catch (DebugException e) {
      throw e.code() == DebugException.Code.TURNED_OFF ? mistake(NO_CHECKPOINTS) : e;
    }
    reports.restartedFrame(place.thread());
  }

  void back(int thread, Stride stride) {
    Timeline timeline =
        debuggee
            .select(thread)
            .timeline()
            .orElseThrow(() -> mistake("Set 'record' in the launch configuration to step back."));
    if (!timeline.back(stride)) {
      throw mistake("This is the first step of the recording.");
    }
    reports.resumed(thread);
  }

  void move(int thread, Motion motion) {
    debuggee.resume(thread, motion);
    reports.resumed(thread);
  }
}
