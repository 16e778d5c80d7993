package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import nacre.core.session.Stop;
import nacre.core.summary.ClassRules;
import nacre.core.summary.Previews;
import org.jspecify.annotations.Nullable;

/** The numbers by which the editor refers to frames and values. Each lasts for one stop. */
final class Handles {
  /**
   * A frame of one target. Those that scheduled a callback, and have returned, count down from -1.
   */
  record Place(int thread, int frame) {}

  /** Something that can be opened, and the frame in which its paths mean what they say. */
  record Opened(Place place, VariableContainer rows) {}

  private final Client client;
  private final Debuggee debuggee;
  private final Map<Integer, Place> frames = new HashMap<>();
  private final Map<Place, Integer> frameIds = new HashMap<>();
  private final Map<Integer, Opened> values = new HashMap<>();
  private final Consumer<String> reportProblem;
  private Optional<String> toldProblem = Optional.empty();
  private int last;

  Handles(Client client, Debuggee debuggee, Consumer<String> reportProblem) {
    this.client = client;
    this.reportProblem = reportProblem;
    this.debuggee = debuggee;
  }

  int idOf(Place place) {
    int id = frameIds.computeIfAbsent(place, first -> ++last);
    frames.put(id, place);
    return id;
  }

  int idOf(Place place, VariableContainer rows) {
    values.put(++last, new Opened(place, rows));
    return last;
  }

  /** With no id, the innermost frame of the selected target. */
  Place frame(@Nullable Integer id) {
    if (hasReturned(id)) {
      throw mistake("That call has returned, so it has no variables. Choose a frame above it.");
    }
    return id == null ? new Place(debuggee.selected(), 0) : current(frames.get(id));
  }

  boolean hasReturned(@Nullable Integer id) {
    return id != null && current(frames.get(id)).frame < 0;
  }

  Opened value(int id) {
    return current(values.get(id));
  }

  Stop stop(Place place) {
    return debuggee.stop(place.thread);
  }

  boolean showsTypes() {
    return client.showsTypes();
  }

  /**
   * They are made afresh for each request, since the one before may have changed values. The user's
   * rules are read once for each stop.
   */
  Previews previews(Place place) {
    Stop stop = stop(place);
    ClassRules rules = stop.attachments().get(ClassRules.class, ClassRules::read);
    Previews previews = new Previews(stop.state(), () -> Optional.of(stop), rules);
    if (!previews.rules().problem().equals(toldProblem)) {
      toldProblem = previews.rules().problem();
      toldProblem.ifPresent(reportProblem);
    }
    return previews;
  }

  void forget(int thread) {
    frames.values().removeIf(place -> place.thread == thread);
    frameIds.keySet().removeIf(place -> place.thread == thread);
    values.values().removeIf(opened -> opened.place.thread == thread);
  }

  private static <T> T current(@Nullable T found) {
    if (found == null) {
      throw mistake("That belonged to an earlier stop.");
    }
    return found;
  }
}
