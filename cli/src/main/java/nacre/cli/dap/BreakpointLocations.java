package nacre.cli.dap;

import java.util.List;
import java.util.Objects;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.protocol.data.DebugException;
import org.eclipse.lsp4j.debug.BreakpointLocation;
import org.eclipse.lsp4j.debug.BreakpointLocationsArguments;
import org.eclipse.lsp4j.debug.BreakpointLocationsResponse;

/** The lines that can take a breakpoint. They are known once perl has compiled the file. */
final class BreakpointLocations {
  private final Client client;
  private final Debuggee debuggee;
  private final Sources sources;

  BreakpointLocations(Client client, Debuggee debuggee, Sources sources) {
    this.client = client;
    this.debuggee = debuggee;
    this.sources = sources;
  }

  BreakpointLocationsResponse find(BreakpointLocationsArguments request) {
    String file = sources.nameOf(Client.required(request.getSource(), "source"));
    int first = request.getLine();
    int last = Objects.requireNonNullElse(request.getEndLine(), first);
    BreakpointLocationsResponse response = new BreakpointLocationsResponse();
    response.setBreakpoints(
        breakable(file).stream()
            .map(client::lineOut)
            .filter(line -> line >= first && line <= last)
            .map(BreakpointLocations::at)
            .toArray(BreakpointLocation[]::new));
    return response;
  }

  /** From the first thread that has the file. One that is stopped answers at once. */
  private List<Integer> breakable(String file) {
    List<Target> targets = debuggee.targets();
    List<Target> stopped =
        targets.stream()
            .filter(target -> debuggee.status(target) instanceof Status.Stopped)
            .toList();
    for (Target target : stopped.isEmpty() ? targets.stream().limit(1).toList() : stopped) {
      try {
        return debuggee.state(target.id()).source(file).breakable();
      } catch (DebugException e) {
        if (e.code() != DebugException.Code.NOT_FOUND && e.code() != DebugException.Code.ENDED) {
          throw e;
        }
      }
    }
    return List.of();
  }

  private static BreakpointLocation at(int line) {
    BreakpointLocation location = new BreakpointLocation();
    location.setLine(line);
    return location;
  }
}
