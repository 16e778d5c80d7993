package nacre.cli.dap;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import nacre.protocol.data.DebugException;
import org.eclipse.lsp4j.debug.CancelArguments;
import org.eclipse.lsp4j.jsonrpc.debug.messages.DebugRequestMessage;
import org.jspecify.annotations.Nullable;

/** The requests that have come and are not answered yet, any of which the editor may cancel. */
final class OpenRequests {
  /** A request may be cancelled before perl has been asked, or may ask several times. */
  private static final Executor A_LITTLE_LATER =
      CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS, Runnable::run);

  /** An interrupt during any other could reach a program that has been resumed, and pause it. */
  private static final Set<String> INTERRUPTIBLE =
      Set.of("evaluate", "variables", "setVariable", "setExpression", "completions");

  private final Runnable interrupt;
  private final Map<String, Boolean> cancelledById = new HashMap<>();
  private @Nullable String interruptibleId;

  /**
   * @param interrupt ends whatever a stopped program is working out
   */
  OpenRequests(Runnable interrupt) {
    this.interrupt = interrupt;
  }

  /** On the thread that reads the editor's messages. */
  synchronized void received(DebugRequestMessage request) {
    cancelledById.put(request.getId(), false);
  }

  /** On that thread too, since the request that it names may be holding up the others. */
  synchronized void cancel(CancelArguments arguments) {
    String id = String.valueOf(arguments.getRequestId());
    if (cancelledById.replace(id, false, true)) {
      interruptWhileInHand(id);
    }
  }

  /** The body of a request's answer. One that is done in spite of a cancel has its usual answer. */
  @Nullable Object answer(DebugRequestMessage request, Supplier<@Nullable Object> handler) {
    try {
      begin(request);
      return handler.get();
    } catch (DebugException e) {
      throw isCancelled(request) ? cancelled() : e;
    } finally {
      end(request);
    }
  }

  private synchronized void begin(DebugRequestMessage request) {
    if (isCancelled(request)) {
      throw cancelled();
    }
    interruptibleId =
        INTERRUPTIBLE.contains(String.valueOf(request.getMethod())) ? request.getId() : null;
  }

  private synchronized void end(DebugRequestMessage request) {
    interruptibleId = null;
    cancelledById.remove(request.getId());
  }

  private synchronized boolean isCancelled(DebugRequestMessage request) {
    return cancelledById.getOrDefault(request.getId(), false);
  }

  private synchronized void interruptWhileInHand(String id) {
    if (id.equals(interruptibleId)) {
      interrupt.run();
      A_LITTLE_LATER.execute(() -> interruptWhileInHand(id));
    }
  }

  /** The protocol fixes this message. */
  private static DebugException cancelled() {
    return new DebugException(DebugException.Code.INTERRUPTED, "cancelled");
  }
}
