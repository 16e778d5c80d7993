package nacre.core.system;

import com.sun.jna.Function;
import com.sun.jna.Pointer;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The libraries of Windows that Nacre calls. No native code is loaded before the first call. */
public enum WindowsLibrary {
  KERNEL32,
  USER32;

  /** Calls a function that returns a number or a {@code BOOL}. */
  public int call(String name, @Nullable Object... arguments) {
    return function(name).invokeInt(arguments);
  }

  /** Calls a function that returns a handle. */
  public @Nullable Pointer handle(String name, @Nullable Object... arguments) {
    return function(name).invokePointer(arguments);
  }

  private Function function(String name) {
    Windows.checkTemporaryFolder();
    return Function.getFunction(name().toLowerCase(Locale.ROOT), name, Function.ALT_CONVENTION);
  }
}
