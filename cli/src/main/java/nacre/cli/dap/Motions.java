package nacre.cli.dap;

import nacre.protocol.data.Motion;
import org.eclipse.lsp4j.debug.ContinueArguments;
import org.eclipse.lsp4j.debug.ContinueResponse;

/** Lets one target run. The others stay as they are. */
final class Motions {
  private final Debuggee debuggee;
  private final Reports reports;

  Motions(Debuggee debuggee, Reports reports) {
    this.debuggee = debuggee;
    this.reports = reports;
  }

  ContinueResponse proceed(ContinueArguments request) {
    move(request.getThreadId(), Motion.CONTINUE);
    ContinueResponse response = new ContinueResponse();
    response.setAllThreadsContinued(debuggee.targets().size() == 1);
    return response;
  }

  void move(int thread, Motion motion) {
    debuggee.at(thread).resume(motion);
    reports.resumed(thread);
  }
}
