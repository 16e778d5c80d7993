package nacre.core.command;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Inspect.Evaluate;
import org.jspecify.annotations.Nullable;

/** Typed Perl, which may stop at a breakpoint and give its result many commands later. */
public final class PendingEvaluations {
  /** What is to be done with each result, by the nesting of the stop that it was typed at. */
  private final Map<Integer, Consumer<Evaluation>> awaited = new ConcurrentHashMap<>();

  private volatile @Nullable Evaluation finished;
  private volatile boolean automatic;
  private volatile Consumer<TypedResult> listener = result -> {};

  /** Tells a listener of each result, just before it is written and on the same thread. */
  public void onResult(Consumer<TypedResult> next) {
    listener = next;
  }

  void run(CommandContext context, String perl, Evaluate.Mode mode, Consumer<Evaluation> write) {
    Consumer<Evaluation> then = result -> deliver(context, perl, result, write);
    if (automatic) {
      then.accept(context.evaluate(perl, mode));
      return;
    }
    if (!(context.selection().status() instanceof Status.Stopped at)
        || !at.stop().can(Stop.Capability.RUN_CODE)
        || !couldStop(context, perl)) {
      then.accept(context.checked(context.stop().evaluateTyped(context.frame(), perl, mode)));
      return;
    }
    Evaluation result;
    try {
      result = context.stop().evaluateStopping(context.frame(), perl, mode);
    } catch (DebugException e) {
      if (e.code() != DebugException.Code.SUSPENDED) {
        throw e;
      }
      awaited.put(at.info().nesting(), then);
      return;
    }
    then.accept(context.checked(result));
  }

  void deliver(CommandContext context, String perl, Evaluation result, Consumer<Evaluation> write) {
    if (context.selection().status() instanceof Status.Stopped now) {
      listener.accept(new TypedResult(perl, result, now.stop()));
    }
    write.accept(result);
  }

  /** For commands that run at every stop: a stop inside one would run it again without end. */
  void withoutStopping(Runnable command) {
    automatic = true;
    try {
      command.run();
    } finally {
      automatic = false;
    }
  }

  /** Its values can be read only at the stop that follows. */
  public void finished(Evaluation result) {
    finished = result;
  }

  public void stopped(CommandContext context, StopInfo stop) {
    Evaluation result = finished;
    Consumer<Evaluation> then = awaited.getOrDefault(stop.nesting(), unwanted -> {});
    finished = null;
    awaited.keySet().removeIf(nesting -> nesting >= stop.nesting());
    if (result != null) {
      context.guarded(() -> then.accept(context.checked(result)));
    }
  }

  private static boolean couldStop(CommandContext context, String perl) {
    return perl.contains("DB::single") || !context.session().breakpoints().all().isEmpty();
  }
}
