package nacre.core.replay;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.recording.Recording;
import nacre.core.session.EventQueue;
import nacre.core.session.Origin;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Target;
import nacre.core.session.Watches;
import nacre.protocol.data.Settings;

/**
 * A session over a recording, with no perl at all. It has breakpoints to move between, and no
 * targets. Since nothing runs, starting and ending it do nothing.
 */
public final class ReplaySession implements Session {
  private final Recording recording;
  private final EventQueue events = new EventQueue();
  private final ReplayBreakpoints breakpoints;
  private volatile Settings settings;

  public ReplaySession(Recording recording, Settings settings) {
    this.recording = recording;
    this.settings = settings;
    breakpoints = new ReplayBreakpoints(recording.state(recording.size() - 1), events);
  }

  @Override
  public Origin origin() {
    return new Origin.Recorded(recording);
  }

  @Override
  public Optional<Recording> recording() {
    return Optional.of(recording);
  }

  @Override
  public Runnable subscribe(Consumer<SessionEvent> listener) {
    return events.subscribe(listener);
  }

  @Override
  public void flush() {
    events.flush();
  }

  @Override
  public void start() {}

  @Override
  public void terminate() {}

  @Override
  public void close() {}

  @Override
  public void detach() {
    throw RecordedStop.needsProgram(false);
  }

  @Override
  public List<Target> targets() {
    return List.of();
  }

  @Override
  public Target target(int id) {
    throw RecordedStop.needsProgram(false);
  }

  @Override
  public Breakpoints breakpoints() {
    return breakpoints;
  }

  @Override
  public Watches watches() {
    return Watches.none(() -> RecordedStop.needsProgram(false));
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public void configure(Settings next) {
    settings = next;
    events.post(new SessionEvent.SettingsChanged(next));
  }
}
