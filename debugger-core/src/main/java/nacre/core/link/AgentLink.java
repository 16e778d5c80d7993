package nacre.core.link;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import nacre.core.system.Windows;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.DebugException.Code;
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

    /**
     * The link has ended.
     *
     * @param fault what was wrong with the agent's last message, if that ended the link
     */
    void closed(AgentLink link, @Nullable String fault);
  }

  private record Question(Request<?> request, CompletableFuture<Object> answer) {}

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

  public static DebugException ended() {
    return new DebugException(Code.ENDED, "The program has ended.");
  }

  @SuppressWarnings("unchecked") // The codec reads each reply as the type that its request names.
  public synchronized <R> CompletableFuture<R> send(Request<R> request) {
    CompletableFuture<Object> answer = new CompletableFuture<>();
    if (closed) {
      answer.completeExceptionally(ended());
      return (CompletableFuture<R>) answer;
    }
    open.put(++lastId, new Question(request, answer));
    MessageWindows perl = windows;
    if (perl != null) {
      perl.sending(request, answer);
    }
    try {
      Framing.write(socket.getOutputStream(), Codec.encode(lastId, paths.outward(request)));
    } catch (IOException gone) {
      // What the agent said before it went is still to be read, so the reader closes the link.
      open.remove(lastId);
      answer.completeExceptionally(ended());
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
    String fault = null;
    try {
      InputStream in = new BufferedInputStream(socket.getInputStream());
      while (true) {
        byte[] message = Framing.read(in);
        if (message.length == 0) {
          sendReceipt();
        } else {
          dispatch(message, listener);
        }
      }
    } catch (ProtocolException e) {
      fault = e.getMessage();
    } catch (IOException gone) {
      // The usual end: perl has exited.
    } catch (OutOfMemoryError e) {
      fault = "a message too large for Nacre's memory";
    } finally {
      close();
      synchronized (this) {
        closed = true;
      }
      listener.closed(this, fault);
      open.values().forEach(question -> question.answer.completeExceptionally(ended()));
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
    if (incoming instanceof Codec.Unsolicited news) {
      if (Windows.IS_HOST && news.notice() instanceof Notice.Hello hello) {
        windows = new MessageWindows(hello.interpreter().pid());
      }
      MessageWindows perl = windows;
      if (perl != null) {
        perl.heard(news.notice());
      }
      listener.notice(this, news.notice());
    } else if (incoming instanceof Codec.Reply reply) {
      answerTo(reply.id()).complete(paths.inward(reply.result()));
    } else if (incoming instanceof Codec.Failure refusal) {
      answerTo(refusal.id())
          .completeExceptionally(new DebugException(refusal.code(), refusal.message()));
    }
  }

  private @Nullable Request<?> asked(int id) {
    Question question = open.get(id);
    return question == null ? null : question.request;
  }

  private CompletableFuture<Object> answerTo(int id) throws ProtocolException {
    Question question = open.remove(id);
    if (question == null) {
      throw new ProtocolException("an answer to nothing");
    }
    return question.answer;
  }
}
