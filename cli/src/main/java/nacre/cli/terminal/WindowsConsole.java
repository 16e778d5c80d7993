package nacre.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static nacre.core.system.WindowsLibrary.KERNEL32;

import com.sun.jna.Pointer;
import com.sun.jna.WString;
import com.sun.jna.ptr.IntByReference;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The console of Windows. It edits a line and recalls earlier ones by itself, and reads nothing
 * until it is asked for a line, so the program gets its own input.
 */
final class WindowsConsole extends TerminalDevice {
  private static final int READ_AND_WRITE = 0xc0000000;
  private static final int SHARED = 3;
  private static final int OPEN_EXISTING = 3;
  private static final int STD_INPUT_HANDLE = -10;
  private static final int STD_OUTPUT_HANDLE = -11;
  private static final File BY_NAME = new File("CON");

  /** ENABLE_PROCESSED_INPUT, ENABLE_LINE_INPUT and ENABLE_ECHO_INPUT. */
  private static final int LINE_EDITING = 0x7;

  private static final int ENABLE_VIRTUAL_TERMINAL_INPUT = 0x200;
  private static final int MOST_CHARACTERS = 8192;
  private static final String END_OF_FILE = "\032";

  private final @Nullable Pointer keyboard;
  private final @Nullable Pointer screen;
  private final InputStream input = new Lines();
  private final OutputStream output = new Text();

  private WindowsConsole() {
    keyboard = handle("CONIN$");
    screen = handle("CONOUT$");
  }

  /** None when there is no console, or only a hidden one, such as an editor gives its tools. */
  static Optional<TerminalDevice> attached() {
    return KERNEL32.handle("GetConsoleWindow") == null
        ? Optional.empty()
        : Optional.of(new WindowsConsole());
  }

  private static @Nullable Pointer handle(String name) {
    return KERNEL32.handle(
        "CreateFileW", new WString(name), READ_AND_WRITE, SHARED, null, OPEN_EXISTING, 0, null);
  }

  @Override
  boolean isCapable() {
    return false;
  }

  @Override
  InputStream input() {
    return input;
  }

  @Override
  OutputStream output() {
    return output;
  }

  /**
   * Java gives a program that inherits no stream a hidden console of its own, so standard error is
   * always inherited. The others are where they can be, since Java opens the console by name only
   * to read or only to write, and a program then cannot ask for its size or set its modes.
   */
  @Override
  void connect(ProcessBuilder program) {
    program.inheritIO().redirectErrorStream(false);
    if (!isConsole(STD_INPUT_HANDLE)) {
      program.redirectInput(BY_NAME);
    }
    if (!isConsole(STD_OUTPUT_HANDLE)) {
      program.redirectOutput(BY_NAME);
    }
  }

  private static boolean isConsole(int stream) {
    Pointer handle = KERNEL32.handle("GetStdHandle", stream);
    return KERNEL32.call("GetConsoleMode", handle, new IntByReference()) != 0;
  }

  /** Empty at the end of the input. */
  private String readLine() throws IOException {
    IntByReference programsMode = new IntByReference();
    if (KERNEL32.call("GetConsoleMode", keyboard, programsMode) == 0) {
      throw new IOException("The console has gone");
    }
    KERNEL32.call(
        "SetConsoleMode",
        keyboard,
        (programsMode.getValue() | LINE_EDITING) & ~ENABLE_VIRTUAL_TERMINAL_INPUT);
    char[] typed = new char[MOST_CHARACTERS];
    IntByReference count = new IntByReference();
    KERNEL32.call("ReadConsoleW", keyboard, typed, typed.length, count, null);
    KERNEL32.call("SetConsoleMode", keyboard, programsMode.getValue());
    String line = new String(typed, 0, count.getValue());
    if (line.isEmpty()) {
      throw new InterruptedIOException("Ctrl-C");
    }
    return line.startsWith(END_OF_FILE) ? "" : line;
  }

  /** Asks the console for a line when the last is used up. */
  @SuppressWarnings("InputStreamSlowMultibyteRead") // Reading ahead is what it must not do.
  private final class Lines extends InputStream {
    private InputStream line = InputStream.nullInputStream();

    @Override
    public int read() throws IOException {
      if (line.available() == 0) {
        line = new ByteArrayInputStream(readLine().getBytes(UTF_8));
      }
      return line.read();
    }
  }

  /** Each write has to be of whole characters. */
  private final class Text extends OutputStream {
    @Override
    public void write(int ascii) throws IOException {
      write(new byte[] {(byte) ascii});
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      char[] text = new String(bytes, offset, length, UTF_8).toCharArray();
      if (KERNEL32.call("WriteConsoleW", screen, text, text.length, new IntByReference(), null)
          == 0) {
        throw new IOException("The console has gone");
      }
    }
  }
}
