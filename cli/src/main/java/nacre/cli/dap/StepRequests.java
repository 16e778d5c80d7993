package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import nacre.core.replay.Stride;
import nacre.core.selection.Timeline;
import nacre.protocol.data.Motion;
import org.eclipse.lsp4j.debug.ContinueArguments;
import org.eclipse.lsp4j.debug.ContinueResponse;

/** Lets one target run. The others stay as they are. */
final class StepRequests {
  private final Debuggee debuggee;
  private final EventReporter reports;

  StepRequests(Debuggee debuggee, EventReporter reports) {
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
