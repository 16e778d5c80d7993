package nacre.cli.dap;

import static nacre.core.command.CommandContext.mistake;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import nacre.protocol.data.DebugException;
import org.eclipse.lsp4j.debug.OutputEventArguments;
import org.eclipse.lsp4j.jsonrpc.JsonRpcException;
import org.eclipse.lsp4j.jsonrpc.debug.json.DebugMessageJsonHandler;
import org.eclipse.lsp4j.jsonrpc.debug.messages.DebugNotificationMessage;
import org.eclipse.lsp4j.jsonrpc.debug.messages.DebugRequestMessage;
import org.eclipse.lsp4j.jsonrpc.debug.messages.DebugResponseMessage;
import org.eclipse.lsp4j.jsonrpc.json.StreamMessageConsumer;
import org.eclipse.lsp4j.jsonrpc.json.StreamMessageProducer;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.jspecify.annotations.Nullable;

/**
 * The messages to and from the editor. LSP4J frames and encodes them. Its endpoint is not used,
 * because that numbers a message before it takes its turn, and can answer after an event that the
 * request caused.
 */
final class Connection {
  private static final int ERROR_IDS = 10_000;

  private final DebugMessageJsonHandler json =
      new DebugMessageJsonHandler(
          Map.of(),
          gson -> gson.registerTypeAdapter(BodyWithNulls.class, new BodyWithNulls.Writer()));
  private final Map<String, CompletableFuture<Boolean>> asked = new ConcurrentHashMap<>();
  private final InputStream in;
  private final StreamMessageConsumer out;
  private int sequence;
  private boolean eventsStopped;

  Connection(InputStream in, OutputStream out) {
    this.in = in;
    this.out = new StreamMessageConsumer(out, json);
  }

  /**
   * Hands on the editor's requests until it closes the stream, or has sent its last. Java takes a
   * third of a second longer to exit while a thread is in a read.
   */
  void listen(Consumer<DebugRequestMessage> requests, Predicate<DebugRequestMessage> isLast) {
    try (StreamMessageProducer producer =
        new StreamMessageProducer(in, json) {
          @Override
          protected void fireError(Throwable error) {
            System.err.println("nacre: ignored a message that is not the Debug Adapter Protocol.");
          }
        }) {
      producer.listen(
          message -> {
            if (message instanceof DebugRequestMessage request) {
              requests.accept(request);
              if (isLast.test(request)) {
                producer.close();
              }
            } else if (message instanceof DebugResponseMessage response) {
              settle(response);
            }
          });
    } finally {
      asked
          .values()
          .forEach(waiting -> waiting.completeExceptionally(mistake("The editor has gone.")));
    }
  }

  /** A request's arguments as one of the protocol's types. */
  <A> A arguments(DebugRequestMessage request, Class<A> type) {
    JsonElement given = request.getParams() instanceof JsonElement tree ? tree : new JsonObject();
    try {
      return json.getGson().fromJson(given, type);
    } catch (JsonParseException | IllegalStateException | NumberFormatException e) {
      throw mistake("The arguments of '" + request.getMethod() + "' are of the wrong type.");
    }
  }

  void answer(DebugRequestMessage request, @Nullable Object body) {
    DebugResponseMessage response = new DebugResponseMessage();
    response.setResult(body);
    respond(request, response);
  }

  /** Some editors show the message, and others the body. */
  void refuse(DebugRequestMessage request, DebugException why) {
    JsonObject error = new JsonObject();
    // Each kind of failure has a number, which stays the same when others are added.
    error.addProperty("id", Math.floorMod(why.code().name().hashCode(), ERROR_IDS));
    error.addProperty("format", why.getMessage());
    JsonObject body = new JsonObject();
    body.add("error", error);
    DebugResponseMessage response = new DebugResponseMessage();
    response.setError(new ResponseError(0, why.getMessage(), body));
    respond(request, response);
  }

  synchronized void stopEvents() {
    eventsStopped = true;
  }

  synchronized void event(String name, @Nullable Object body) {
    if (eventsStopped) {
      return;
    }
    DebugNotificationMessage event = new DebugNotificationMessage();
    event.setId(++sequence);
    event.setMethod(name);
    event.setParams(body);
    send(event);
  }

  void output(String category, String text) {
    OutputEventArguments output = new OutputEventArguments();
    output.setCategory(category);
    output.setOutput(text);
    event("output", output);
  }

  /** Asks the editor to do something. The result fails if it will not. */
  synchronized CompletableFuture<Boolean> ask(String command, Object arguments) {
    DebugRequestMessage request = new DebugRequestMessage();
    request.setId(++sequence);
    request.setMethod(command);
    request.setParams(arguments);
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    asked.put(request.getId(), done);
    send(request);
    return done;
  }

  private void settle(DebugResponseMessage response) {
    CompletableFuture<Boolean> done = asked.remove(response.getId());
    if (done != null && response.getError() == null) {
      done.complete(true);
    } else if (done != null) {
      done.completeExceptionally(
          mistake("The editor refused: " + response.getError().getMessage()));
    }
  }

  private synchronized void respond(DebugRequestMessage request, DebugResponseMessage response) {
    response.setResponseId(++sequence);
    response.setRawId(request.getRawId());
    response.setMethod(Objects.requireNonNullElse(request.getMethod(), ""));
    send(response);
  }

  private void send(Message message) {
    try {
      out.consume(message);
    } catch (JsonRpcException gone) {
      // The end of the editor's own stream ends the adapter.
    }
  }
}
