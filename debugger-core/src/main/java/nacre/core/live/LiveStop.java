package nacre.core.live;

import java.util.Optional;
import nacre.core.session.Attachments;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.protocol.message.Reload;
import nacre.protocol.message.Request;

/** A stop at which a real perl is waiting. */
final class LiveStop implements Stop {
  private final LiveTarget target;
  private volatile StopInfo info;
  private final Attachments attachments = new Attachments();

  LiveStop(LiveTarget target, StopInfo info) {
    this.target = target;
    this.info = info;
  }

  @Override
  public StopInfo info() {
    return info;
  }

  @Override
  public ProgramState state() {
    return new LiveState(target, this);
  }

  @Override
  public Optional<Target> target() {
    return Optional.of(target);
  }

  @Override
  public boolean can(Capability capability) {
    return target.status().equals(new Status.Stopped(this))
        && !(capability == Capability.RESUME && target.isLookOnly());
  }

  @Override
  public Evaluation evaluate(int frame, String perl, Evaluate.Mode mode) {
    return evaluate(new Evaluate(frame, perl, mode));
  }

  private Evaluation evaluate(Evaluate request) {
    Evaluation result = ask(request);
    AgentSession session = target.session;
    if (request.mode() == Evaluate.Mode.STATEMENT) {
      session.events.post(new SessionEvent.ValuesChanged(target));
    }
    if (request.mode() == Evaluate.Mode.STATEMENT || session.settings().isOn(Setting.TRACE)) {
      session.events.flush();
    }
    return result;
  }

  @Override
  public Evaluation evaluateTyped(int frame, String perl, Evaluate.Mode mode) {
    return evaluate(new Evaluate(frame, perl, mode, false, true));
  }

  @Override
  public Evaluation evaluateStopping(int frame, String perl, Evaluate.Mode mode) {
    try {
      return evaluate(new Evaluate(frame, perl, mode, true, true));
    } finally {
      target.session.events.flush();
    }
  }

  @Override
  public <R> R ask(Request<R> request) {
    R answer = target.ask(request, this);
    if (answer instanceof Reload.Outcome outcome && outcome.problems().isEmpty()) {
      target.sources.clear();
      state().stack(0, 1).frames().forEach(frame -> info = info.at(frame.location()));
      target.session.events.post(new SessionEvent.ValuesChanged(target));
    }
    return answer;
  }

  @Override
  public void resume(Motion motion) {
    if (target.isLookOnly()) {
      throw unsupported();
    }
    target.resume(this, motion);
  }

  @Override
  public DebugException unsupported() {
    return target.isLookOnly()
        ? new DebugException(
            DebugException.Code.INVALID,
            "The program was started without -d, so it can only be looked at. Detach or quit to let it run on, or restart to look again.")
        : Stop.super.unsupported();
  }

  @Override
  public Attachments attachments() {
    return attachments;
  }

  @Override
  public String toString() {
    return info.toString();
  }
}
