package nacre.core.link;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import nacre.core.system.FaultLog;
import nacre.core.system.Windows;
import nacre.protocol.data.DebugException;
import nacre.protocol.message.Notice;
import nacre.protocol.message.Request;
import nacre.protocol.wire.Codec;
import nacre.protocol.wire.Framing;
import org.jspecify.annotations.Nullable;

/** The connection to one agent. Every request is answered exactly once, even if perl dies. */
public final class AgentLink {
  /** What a link tells, on its own thread, which must not be kept waiting. */
  public interface Listener {
    void notice(AgentLink link, Notice notice);

    /** The link has ended. */
    void closed(AgentLink link);

    /** Something has gone wrong with a link, or with taking one. It is a sentence for the user. */
    void problem(String message);
  }

  private record Question(
      Request<?> request, CompletableFuture<Object> answer, List<byte[]> parts) {
    @SuppressWarnings("unchecked") // The codec reads each reply as the type that its request names.
    Object assemble(Object reply) {
      return request instanceof Request.InParts<?>
          ? ((Request.InParts<Object>) request).assemble(reply, parts)
          : reply;
    }
  }

  private static final String DROPPED = "The link to perl was dropped after ";
  private static final AtomicInteger MADE = new AtomicInteger();

  private final int number = MADE.incrementAndGet();
  private final Socket socket;
  private final Map<Integer, Question> open = new ConcurrentHashMap<>();
  private final CompletableFuture<Boolean> over = new CompletableFuture<>();
  private volatile PathMap paths = PathMap.NONE;
  private volatile @Nullable MessageWindows windows;
  private int lastId;
  private boolean closed;

  AgentLink(Socket socket) {
    this.socket = socket;
  }

  @SuppressWarnings("unchecked") // The codec reads each reply as the type that its request names.
  public synchronized <R> CompletableFuture<R> send(Request<R> request) {
    CompletableFuture<Object> answer = new CompletableFuture<>();
    if (closed) {
      answer.completeExceptionally(DebugException.ended());
      return (CompletableFuture<R>) answer;
    }
    open.put(++lastId, new Question(request, answer, new ArrayList<>()));
    MessageWindows perl = windows;
    if (perl != null) {
      perl.sending(request, answer);
    }
    try {
      byte[] message = Codec.encode(lastId, paths.outward(request));
      LinkTrace.sent(number, message);
      Framing.write(socket.getOutputStream(), message);
    } catch (IOException gone) {
      // What the agent said before it went is still to be read, so the reader closes the link.
      open.remove(lastId);
      answer.completeExceptionally(DebugException.ended());
    }
    return (CompletableFuture<R>) answer;
  }

  /** Sends a request whose answer does not matter. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void tell(Request<?> request) {
    send(request);
  }

  /** Whether a request is waiting for its answer. */
  public boolean isBusy() {
    return !open.isEmpty();
  }

  public void close() {
    AgentServer.closeQuietly(socket);
  }

  /** Ends the link without waiting for the agent, which can still read what has been sent. */
  public void finish() {
    try {
      socket.shutdownOutput();
      socket.shutdownInput();
    } catch (IOException e) {
      close();
    }
  }

  /** Done once the listener has been told that the link has ended. */
  public CompletableFuture<Boolean> over() {
    return over;
  }

  /** From now on, paths are translated on their way to and from the agent. */
  public void mapPaths(PathMap map) {
    paths = map;
  }

  /** Reads until the link ends. */
  void read(Listener listener) {

    try {
      InputStream in = new BufferedInputStream(socket.getInputStream());
      while (true) {
        byte[] message = Framing.read(in);
        if (message.length == 0) {
          sendReceipt();
        } else {
          LinkTrace.received(number, message);
          dispatch(message, listener);
        }
      }
    } catch (ProtocolException e) {
      listener.problem(DROPPED + e.getMessage() + ". " + FaultLog.write(e));
    } catch (IOException gone) {
      // The usual end: perl has exited.
    } catch (OutOfMemoryError e) {
      listener.problem(DROPPED + "a message too large for Nacre's memory.");
    } finally {
      close();
      synchronized (this) {
        closed = true;
      }
      LinkTrace.closed(number);
      listener.closed(this);
      open.values()
          .forEach(question -> question.answer.completeExceptionally(DebugException.ended()));
      open.clear();
      over.complete(true);
    }
  }

  /** The agent asks for one with an empty message, to know that all it has sent has arrived. */
  private synchronized void sendReceipt() {
    try {
      Framing.write(socket.getOutputStream(), new byte[0]);
    } catch (IOException gone) {
      // The reader finds the end for itself.
    }
  }

  private void dispatch(byte[] message, Listener listener) throws ProtocolException {
    Codec.Incoming incoming = Codec.decode(message, this::asked);
    if (incoming instanceof Codec.Unsolicited news && news.notice() instanceof Notice.Part part) {
      keep(part);
    } else if (incoming instanceof Codec.Unsolicited news) {
      if (Windows.IS_HOST && news.notice() instanceof Notice.Hello hello) {
        windows = new MessageWindows(hello.interpreter().pid());
      }
      MessageWindows perl = windows;
      if (perl != null) {
        perl.heard(news.notice());
      }
      listener.notice(this, news.notice());
    } else if (incoming instanceof Codec.OtherVersion other) {
      listener.problem(
          "A perl connected with the agent of "
              + (other.version() < Codec.VERSION ? "an older" : "a newer")
              + " Nacre, and runs on without the debugger. Give it the agent that this Nacre writes: 'nacre listen --agent DIR' puts it in DIR.");
      close();
    } else if (incoming instanceof Codec.Reply reply) {
      Question question = answered(reply.id());
      question.answer.complete(paths.inward(question.assemble(reply.result())));
    } else if (incoming instanceof Codec.Failure refusal) {
      answered(refusal.id())
          .answer
          .completeExceptionally(new DebugException(refusal.code(), refusal.message()));
    }
  }

  private @Nullable Request<?> asked(int id) {
    Question question = open.get(id);
    return question == null ? null : question.request;
  }

  private void keep(Notice.Part part) throws ProtocolException {
    Question question = open.get(part.request());
    if (question == null) {
      throw new ProtocolException("a part of an answer to nothing");
    }
    try {
      question.parts.add(HexFormat.of().parseHex(Objects.requireNonNullElse(part.hex(), "?")));
    } catch (IllegalArgumentException e) {
      throw (ProtocolException) new ProtocolException("a malformed part of an answer").initCause(e);
    }
  }

  private Question answered(int id) throws ProtocolException {
    Question question = open.remove(id);
    if (question == null) {
      throw new ProtocolException("an answer to nothing");
    }
    return question;
  }
}
