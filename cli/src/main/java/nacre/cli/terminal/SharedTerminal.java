package nacre.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Sized;
import org.jline.terminal.impl.AbstractTerminal;
import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalProvider;
import org.jline.utils.NonBlocking;
import org.jline.utils.NonBlockingInputStream;
import org.jline.utils.NonBlockingReader;
import org.jspecify.annotations.Nullable;

/**
 * A JLine terminal that takes turns with the program. JLine's own need standard input to be the
 * terminal, and leave a thread reading it, which would take keys that are meant for the program.
 */
final class SharedTerminal extends AbstractTerminal {
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

  private final UnixTerminal device;
  private final Keys keys = new Keys();
  private final StringBuilder unread = new StringBuilder();
  private final NonBlockingReader reader;
  private final PrintWriter writer;
  private Attributes attributes = new Attributes();
  private volatile Size size = Size.of(80, 24);
  private volatile @Nullable String programsModes;

  SharedTerminal(UnixTerminal device) throws IOException {
    super("nacre", System.getenv("TERM"), UTF_8, SignalHandler.SIG_IGN);
    this.device = device;
    reader = NonBlocking.nonBlocking("nacre", keys, UTF_8);
    writer = new PrintWriter(new OutputStreamWriter(device.output(), UTF_8));
    attributes.setControlChar(Attributes.ControlChar.VEOF, 4);
    parseInfoCmp();
  }

  /** Takes keys one by one. Ctrl-C is then a key too, and sends the program no signal. */
  void take() {
    programsModes = device.stty("-g").orElse(null);
    device.stty("-icanon", "-echo", "-isig", "-iexten", "-ixon", "min", "1", "time", "0");
    measure();
  }

  /** Puts the terminal back as the program had it. */
  void giveBack() {
    String modes = programsModes;
    programsModes = null;
    if (modes != null) {
      device.stty(modes);
    }
  }

  boolean hasKeys() throws IOException {
    return !unread.isEmpty() || device.input().available() > 0;
  }

  /** Up to so many lines that have arrived already, a character to a byte. They stay to be read. */
  List<String> waitingLines(int most) throws IOException {
    long ends = unread.chars().filter(SharedTerminal::endsLine).count();
    while (ends < most && device.input().available() > 0) {
      int key = device.input().read();
      if (key < 0) {
        break;
      }
      unread.append((char) key);
      ends += endsLine(key) ? 1 : 0;
    }
    return unread.toString().replace('\r', '\n').lines().limit(most).toList();
  }

  private static boolean endsLine(int key) {
    return key == '\n' || key == '\r';
  }

  void measure() {
    String[] rowsAndColumns =
        device
            .stty("size")
            .filter(text -> text.matches("[1-9]\\d* [1-9]\\d*"))
            .orElse("24 80")
            .split(" ", 2);
    size = Size.of(Integer.parseInt(rowsAndColumns[1]), Integer.parseInt(rowsAndColumns[0]));
  }

  @Override
  public NonBlockingReader reader() {
    return reader;
  }

  @Override
  public PrintWriter writer() {
    return writer;
  }

  @Override
  public InputStream input() {
    return keys;
  }

  @Override
  public OutputStream output() {
    return device.output();
  }

  @Override
  public Attributes getAttributes() {
    return new Attributes(attributes);
  }

  @Override
  public void setAttributes(Attributes other) {
    attributes = new Attributes(other);
  }

  @Override
  public Size getSize() {
    return Size.of(size);
  }

  @Override
  public void setSize(Sized other) {
    size = Size.of(other);
  }

  @Override
  public @Nullable TerminalProvider getProvider() {
    return null;
  }

  @Override
  public @Nullable SystemStream getSystemStream() {
    return null;
  }

  /** Asking the terminal about a mode would mix its answer with what the user has typed ahead. */
  @Override
  public boolean isModeSupported(Mode mode) {
    return false;
  }

  /** Reads a byte only when the editor wants one. */
  @SuppressWarnings("InputStreamSlowMultibyteRead") // Reading ahead is what it must not do.
  private final class Keys extends NonBlockingInputStream {
    @Override
    public int read(long millis, boolean peek) throws IOException {
      if (unread.isEmpty()) {
        int arrived = millis <= 0 || arrives(millis) ? device.input().read() : READ_EXPIRED;
        if (arrived < 0) {
          return arrived;
        }
        unread.append((char) arrived);
      }
      int key = unread.charAt(0);
      unread.delete(0, peek ? 0 : 1);
      return key;
    }

    private boolean arrives(long millis) throws IOException {
      long start = System.nanoTime();
      while (device.input().available() == 0) {
        if (System.nanoTime() - start >= TimeUnit.MILLISECONDS.toNanos(millis)) {
          return false;
        }
        LockSupport.parkNanos(POLL_NANOS);
      }
      return true;
    }
  }
}
