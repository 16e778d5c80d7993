package nacre.core.link;

import static nacre.core.system.WindowsLibrary.USER32;

import com.sun.jna.Pointer;
import com.sun.jna.WString;
import com.sun.jna.ptr.IntByReference;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import nacre.core.system.Threads;
import nacre.protocol.message.Control;
import nacre.protocol.message.Notice;
import nacre.protocol.message.Request;
import org.jspecify.annotations.Nullable;

/**
 * Gets the attention of a running perl on Windows, where a socket raises no signal. Each
 * interpreter has a hidden window, through which perl imitates {@code alarm} and {@code kill}, and
 * it looks for messages there whether it is debugged or not.
 */
final class MessageWindows {
  /** A perl that is stopped has answered a pause by then. */
  private static final Executor A_LITTLE_LATER =
      CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS);

  private static final Pointer HWND_MESSAGE = Pointer.createConstant(-3L);

  // From perl's win32.h and config.h.
  private static final WString WINDOW_CLASS = new WString("PerlMessageWindowClass");
  private static final int WM_USER_KILL = 0x400 + 31;
  private static final int SIGCHLD = 20;

  private final long pid;
  private final Map<Pointer, Executor> senders = new ConcurrentHashMap<>();
  private volatile boolean isReading;

  /**
   * @param pid as perl gives it: for a forked child, which is a thread, minus the thread's id
   */
  MessageWindows(long pid) {
    this.pid = pid;
  }

  void heard(Notice notice) {
    if (notice instanceof Notice.Hello
        || notice instanceof Notice.Stopped
        || notice instanceof Notice.Waiting) {
      isReading = true;
    }
  }

  /**
   * A perl that is reading requests is left alone, since the message would go to any handler that
   * the program has for SIGCHLD. But a pause may be for typed Perl.
   */
  void sending(Request<?> request, CompletableFuture<?> answer) {
    if (!isReading || request instanceof Control.Pause) {
      wakeUnlessDone(answer);
    }
    if (request instanceof Control.Begin
        || request instanceof Control.Resume
        || request instanceof Control.Proceed) {
      isReading = false;
    }
  }

  private void wakeUnlessDone(CompletableFuture<?> answer) {
    A_LITTLE_LATER.execute(
        () -> {
          if (!answer.isDone()) {
            wake();
          }
        });
  }

  private void wake() {
    IntByReference process = new IntByReference();
    for (Pointer window = after(null); window != null; window = after(window)) {
      int thread = USER32.call("GetWindowThreadProcessId", window, process);
      if (pid == process.getValue() || pid == -thread) {
        send(window);
      }
    }
  }

  private static @Nullable Pointer after(@Nullable Pointer window) {
    return USER32.handle("FindWindowExW", HWND_MESSAGE, window, WINDOW_CLASS, null);
  }

  // Sent, which waits, and not posted. Posted ones would pile up while perl is blocked in a read,
  // and it dies when it finds more than 120.
  private void send(Pointer window) {
    senders
        .computeIfAbsent(window, first -> oneAtATime())
        .execute(
            () -> USER32.call("SendMessageW", window, WM_USER_KILL, new Pointer(SIGCHLD), null));
  }

  private static Executor oneAtATime() {
    return new ThreadPoolExecutor(
        0,
        1,
        1,
        TimeUnit.SECONDS,
        new ArrayBlockingQueue<>(1),
        Threads.named("wake"),
        new ThreadPoolExecutor.DiscardPolicy());
  }
}
