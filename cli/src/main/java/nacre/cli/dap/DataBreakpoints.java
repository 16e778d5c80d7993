package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import nacre.cli.dap.Handles.Opened;
import nacre.cli.dap.Handles.Place;
import nacre.core.breakpoint.Watch;
import nacre.core.heap.ObjectStops;
import nacre.core.presentation.VariableNode;
import nacre.core.session.Session;
import nacre.core.session.Stop;
import nacre.core.value.PerlPath;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.WatchChange;
import org.eclipse.lsp4j.debug.Breakpoint;
import org.eclipse.lsp4j.debug.DataBreakpoint;
import org.eclipse.lsp4j.debug.DataBreakpointAccessType;
import org.eclipse.lsp4j.debug.DataBreakpointInfoArguments;
import org.eclipse.lsp4j.debug.SetDataBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetDataBreakpointsResponse;
import org.jspecify.annotations.Nullable;

/** Stops when a value changes. One on a field follows the object, whatever names it goes by. */
final class DataBreakpoints {
  private record Armed(int id, Watch watch) {}

  private final Debuggee debuggee;
  private final Handles handles;
  private final BreakpointSets others;
  private final Map<String, Supplier<Watch>> offered = new HashMap<>();
  private final Map<String, Armed> armed = new HashMap<>();

  DataBreakpoints(Debuggee debuggee, Handles handles, BreakpointSets others) {
    this.debuggee = debuggee;
    this.handles = handles;
    this.others = others;
  }

  BodyWithNulls offer(DataBreakpointInfoArguments request) {
    String name = Client.required(request.getName(), "name");
    Integer container = request.getVariablesReference();
    if (container == null || container == 0) {
      return offerPerl(name, handles.frame(request.getFrameId()));
    }
    Opened opened = handles.value(container);
    VariableNode row = opened.rows().named(handles.stop(opened.place()).state(), name);
    PerlPath path = row.path();
    VariableNode.Part field = row.part();
    if (field != null && field.isField()) {
      return answer(
          path == null ? name : path.text(),
          () -> {
            // An address means nothing once the stop that showed it is over.
            Stop stop = handles.stop(handles.value(container).place());
            return new ObjectStops(debuggee.session()).atChange(stop, field.owner(), field.name());
          });
    }
    return path == null
        ? answer(name + " has no name to watch it by.", null)
        : offerPerl(path.text(), opened.place());
  }

  SetDataBreakpointsResponse replace(SetDataBreakpointsArguments request) {
    Map<String, Armed> old = new HashMap<>(armed);
    armed.clear();
    List<Breakpoint> shown = new ArrayList<>();
    for (DataBreakpoint requested : Client.required(request.getBreakpoints(), "breakpoints")) {
      Breakpoint result = new Breakpoint();
      try {
        result.setId(arm(requested, old.get(requested.getDataId())).id);
        result.setVerified(true);
      } catch (DebugException e) {
        result.setMessage(e.getMessage());
      }
      shown.add(result);
    }
    for (Armed was : old.values()) {
      if (exists(was) && armed.values().stream().noneMatch(now -> now.watch.equals(was.watch))) {
        debuggee.session().watches().remove(was.watch.id());
      }
    }
    SetDataBreakpointsResponse response = new SetDataBreakpointsResponse();
    response.setBreakpoints(shown.toArray(Breakpoint[]::new));
    return response;
  }

  /** Tells the editor of each that the console has deleted, or that ended with the last run. */
  void report() {
    for (Iterator<Armed> all = armed.values().iterator(); all.hasNext(); ) {
      Armed each = all.next();
      if (!exists(each)) {
        all.remove();
        Breakpoint gone = new Breakpoint();
        gone.setId(each.id);
        gone.setMessage("It is no longer watched.");
        others.reportDeleted(gone);
      }
    }
  }

  Stream<Integer> idsOf(List<WatchChange> changes) {
    return armed.values().stream()
        .filter(each -> changes.stream().anyMatch(change -> change.id() == each.watch.id()))
        .map(Armed::id);
  }

  private Armed arm(DataBreakpoint requested, @Nullable Armed before) {
    Supplier<Watch> add = offered.get(requested.getDataId());
    if (add == null) {
      throw mistake("That belonged to an earlier run.");
    } else if (Stream.of(requested.getCondition(), requested.getHitCondition())
        .anyMatch(text -> text != null && !text.isBlank())) {
      throw mistake("A data breakpoint takes no condition. Watch the condition itself.");
    } else if (requested.getAccessType() != null
        && requested.getAccessType() != DataBreakpointAccessType.WRITE) {
      throw mistake("Nacre stops when a value changes, not when it is read.");
    }
    Armed now = before != null && exists(before) ? before : new Armed(others.nextId(), add.get());
    armed.put(requested.getDataId(), now);
    return now;
  }

  private boolean exists(Armed breakpoint) {
    return debuggee.session().watches().all().contains(breakpoint.watch);
  }

  private BodyWithNulls offerPerl(String perl, Place place) {
    if (perl.strip().matches("%[\\w:]+")) {
      return answer("Choose a key: reading a whole hash would reset the program's each.", null);
    }
    return answer(
        perl,
        () -> {
          Session session = debuggee.session();
          int frame = debuggee.selection().isPast() ? 0 : place.frame();
          return session.watches().add(perl, debuggee.target(place.thread()).orElse(null), frame);
        });
  }

  /** With no way to add it, the description says why. */
  private BodyWithNulls answer(String description, @Nullable Supplier<Watch> add) {
    String id = add == null ? null : offered.size() + " " + description;
    if (add != null) {
      offered.put(id, add);
    }
    Map<String, Object> body =
        new HashMap<>(Map.of("description", description, "accessTypes", List.of("write")));
    body.put("dataId", id);
    return new BodyWithNulls(body);
  }
}
